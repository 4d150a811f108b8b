"""The integers that the atoms leave, coded by linear prediction. All of it is in integers."""
