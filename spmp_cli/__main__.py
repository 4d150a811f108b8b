from spmp_cli.cli import main

main()
