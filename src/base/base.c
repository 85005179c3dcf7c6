#include "base/base.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double in_seconds(usec duration)
{
    return (double)duration / 1e6;
}

int clamp(int value, int low, int high)
{
    return GREATER(low, LESSER(value, high));
}

static void *or_exit(void *memory)
{
    if (!memory) {
        fputs("dila: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

void *allocate(size_t size)
{
    return or_exit(calloc(1, size ? size : 1));
}

char *duplicate(const char *string)
{
    return or_exit(strdup(string));
}

void *grow(void *items, size_t count, size_t item_size)
{
    /* Capacity doubles, so an array can be full only at a power of two. */
    if (!items || (count & (count - 1)) == 0)
        items = or_exit(realloc(items, (count ? count * 2 : 1) * item_size));
    memset((char *)items + count * item_size, 0, item_size);
    return items;
}

void bytes_add(struct bytes *bytes, const void *data, size_t length)
{
    length = LESSER(length, BYTES_MAX - bytes->length);
    if (length)
        memcpy(bytes->data + bytes->length, data, length);
    bytes->length += length;
}

void bytes_add_byte(struct bytes *bytes, uint8_t byte)
{
    bytes_add(bytes, &byte, 1);
}

struct bytes bytes_of(const void *data, size_t length)
{
    struct bytes bytes = {0};
    bytes_add(&bytes, data, length);
    return bytes;
}

bool bytes_equal(const struct bytes *a, const struct bytes *b)
{
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

double within_unit(double value)
{
    return value > 0 ? LESSER(value, 1) : 0;
}
