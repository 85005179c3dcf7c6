/* Small things that every module needs: sizes, time, memory and short runs of bytes. */
#ifndef DILA_BASE_BASE_H
#define DILA_BASE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* A moment on the loop's clock, or a duration. */
typedef int64_t usec;
#define MS(n) ((usec)((n) * (usec)1000))
#define SECONDS(n) ((usec)((n) * (usec)1000000))
#define NEVER INT64_MAX

double in_seconds(usec duration);
int clamp(int value, int low, int high);
/* Held to 0 to 1. Not-a-number gives 0. */
double within_unit(double value);

/* These give zeroed memory, and end the program when there is none. The caller frees. */
void *allocate(size_t size) __attribute__((returns_nonnull));
char *duplicate(const char *string) __attribute__((returns_nonnull));
/* Makes room for item number `count` in an array that was grown only by this function. */
void *grow(void *items, size_t count, size_t item_size) __attribute__((returns_nonnull));

/* Large enough for any frame, and for the largest table. */
enum { BYTES_MAX = 512 };

struct bytes {
    size_t length;
    uint8_t data[BYTES_MAX];
};

/* What does not fit is dropped. */
void bytes_add(struct bytes *bytes, const void *data, size_t length);
void bytes_add_byte(struct bytes *bytes, uint8_t byte);
struct bytes bytes_of(const void *data, size_t length);
bool bytes_equal(const struct bytes *a, const struct bytes *b);

#endif
