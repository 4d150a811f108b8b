/* Run-time choice of vector instructions.
 *
 * A plain loop is written once, as NAME_body. VECTOR_KERNEL compiles it for the portable, AVX2 and
 * AVX-512 targets and defines NAME, which calls the best one that the processor has. This works
 * where target_clones does not (musl, macOS), and lets SPMP_SIMD=portable|avx2 cap the choice.
 * Loops that name their vectors are compiled through target.h, and declared by TARGET_KERNEL.
 */
#ifndef SPMP_SIMD_H
#define SPMP_SIMD_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define LOOP static inline __attribute__((always_inline))

#define ALIGNED __attribute__((aligned(64)))
#define UNROLLED _Pragma("GCC unroll 8")

typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t EightInts __attribute__((vector_size(32), aligned(4), may_alias));

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define SHUFFLE_QUADS SHUFFLE
#define ASSUME_APART _Pragma("clang loop vectorize(assume_safety)")
#else
typedef int64_t QuadPlaces __attribute__((vector_size(32)));
#define SHUFFLE_QUADS(a, b, ...) __builtin_shuffle(a, b, (QuadPlaces){__VA_ARGS__})
#define ASSUME_APART _Pragma("GCC ivdep")
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (EightInts){__VA_ARGS__})
#endif

#define UNEXPORTED __attribute__((visibility("hidden")))

#if defined(KERNELS)
/* Inside one target's own unit, there is nothing to choose. */
#define VECTOR_KERNEL(type, name, parameters, arguments)
#define TARGET_KERNEL(type, name, parameters, arguments) UNEXPORTED type OWN(name) parameters;
#else
enum { SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 };
static __attribute__((unused)) int simd_level = SIMD_PORTABLE;
#endif

#if !defined(KERNELS) && defined(__x86_64__)
#define TARGET_AVX2 __attribute__((target("avx2,bmi2,lzcnt,popcnt")))
#define TARGET_AVX512 \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi2,lzcnt,popcnt")))

__attribute__((constructor)) static void choose_simd_level(void) {
    const char *cap = getenv("SPMP_SIMD");
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return;
    if (cap && !strcmp(cap, "portable")) return;
    simd_level = SIMD_AVX2;
    if (cap && !strcmp(cap, "avx2")) return;
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        simd_level = SIMD_AVX512;
}

#define CHOICE_OF(type, name, parameters, arguments)                   \
    static inline type name parameters {                               \
        if (simd_level == SIMD_AVX512) return name##_avx512 arguments; \
        if (simd_level == SIMD_AVX2) return name##_avx2 arguments;     \
        return name##_portable arguments;                              \
    }
#define VECTOR_KERNEL(type, name, parameters, arguments)                                 \
    TARGET_AVX512 static type name##_avx512 parameters { return name##_body arguments; } \
    TARGET_AVX2 static type name##_avx2 parameters { return name##_body arguments; }     \
    static type name##_portable parameters { return name##_body arguments; }             \
    CHOICE_OF(type, name, parameters, arguments)
#define TARGET_KERNEL(type, name, parameters, arguments)                                    \
    UNEXPORTED type name##_avx512 parameters, name##_avx2 parameters, name##_portable parameters; \
    CHOICE_OF(type, name, parameters, arguments)
#elif !defined(KERNELS)
#define VECTOR_KERNEL(type, name, parameters, arguments) \
    static inline type name parameters { return name##_body arguments; }
#define TARGET_KERNEL(type, name, parameters, arguments) \
    UNEXPORTED type name##_portable parameters;              \
    static inline type name parameters { return name##_portable arguments; }
#endif

LOOP int32_t float_bits(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The sum of products, added up in the same order on every target. */
LOOP double products_body(const double *a, const double *b, size_t count) {
    double sums[16] = {0}, total = 0;
    size_t i = 0;
    for (; i + 16 <= count; i += 16)
        _Pragma("GCC unroll 1") for (int lane = 0; lane < 16; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++) total += a[i] * b[i];
    for (int lane = 0; lane < 16; lane++) total += sums[lane];
    return total;
}
VECTOR_KERNEL(double, products, (const double *a, const double *b, size_t n), (a, b, n))

LOOP double squares_body(const double *values, size_t count) {
    return products_body(values, values, count);
}
VECTOR_KERNEL(double, squares, (const double *v, size_t n), (v, n))

/* The largest size. Sizes are in the order of their bits, whose maximum the compiler vectorises. */
LOOP double largest_of_body(const double *values, size_t count) {
    int64_t largest = 0, bits;
    double size;
    for (size_t i = 0; i < count; i++) {
        memcpy(&bits, values + i, sizeof bits), bits &= INT64_MAX;
        largest = bits > largest ? bits : largest;
    }
    memcpy(&size, &largest, sizeof size);
    return size;
}
VECTOR_KERNEL(double, largest_of, (const double *v, size_t n), (v, n))

LOOP float bits_float(int32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
