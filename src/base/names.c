#include "base/names.h"

#include <ctype.h>
#include <string.h>

enum { FOLDED_MAX = 96 };

struct folded {
    char text[FOLDED_MAX];
    size_t length;
};

static struct folded fold(const char *name)
{
    struct folded out = {0};
    for (const char *at = name; *at && out.length < FOLDED_MAX - 1; at++) {
        /* A hyphen in front is a sign, and a point counts unless it is as in BT.709. */
        if (at != name && (strchr("-_: ", *at) || (*at == '.' && isalpha((unsigned char)at[-1]) &&
                                                   isdigit((unsigned char)at[1]))))
            continue;
        char letter = (char)tolower((unsigned char)*at);
        if (letter == 'r' && out.length >= 5 && memcmp(out.text + out.length - 5, "colou", 5) == 0)
            out.length--;
        out.text[out.length++] = letter;
    }
    return out;
}

bool name_equal(const char *typed, const char *name)
{
    return tolower((unsigned char)*typed) == tolower((unsigned char)*name) &&
           strcmp(fold(typed).text, fold(name).text) == 0;
}

bool name_starts(const char *name, const char *typed)
{
    struct folded start = fold(typed);
    return strncmp(fold(name).text, start.text, start.length) == 0;
}

bool name_contains(const char *name, const char *typed)
{
    struct folded whole = fold(name);
    return strstr(whole.text, fold(typed).text) != NULL;
}

/* Edits between two names, where swapping two neighbours is one edit. */
static size_t distance(const struct folded *a, const struct folded *b)
{
    uint8_t cost[FOLDED_MAX][FOLDED_MAX] = {{0}};
    for (size_t i = 0; i <= a->length; i++) {
        for (size_t j = 0; j <= b->length; j++) {
            size_t best = i + j;
            if (i && j) {
                best = LESSER(cost[i - 1][j], cost[i][j - 1]) + 1U;
                best =
                    LESSER(best, cost[i - 1][j - 1] + (size_t)(a->text[i - 1] != b->text[j - 1]));
            }
            if (i > 1 && j > 1 && a->text[i - 1] == b->text[j - 2] &&
                a->text[i - 2] == b->text[j - 1])
                best = LESSER(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a->length][b->length];
}

void nearest_offer(struct nearest *nearest, const char *name)
{
    struct folded typed = fold(nearest->typed), right = fold(name);
    size_t edits = distance(&typed, &right);
    if (typed.length >= 3 && strstr(right.text, typed.text))
        edits = LESSER(edits, 2);
    if (edits > 1 + typed.length / 3 || edits >= GREATER(typed.length, right.length))
        return;
    if (!nearest->count || edits < nearest->distance) {
        nearest->count = 0;
        nearest->distance = edits;
    }
    for (size_t i = 0; i < nearest->count; i++)
        if (strcmp(nearest->names[i], name) == 0)
            return;
    if (edits == nearest->distance && nearest->count < NEAREST_MAX)
        nearest->names[nearest->count++] = name;
}

bool nearest_append(const struct nearest *nearest, struct error *error)
{
    for (size_t i = 0; i < nearest->count; i++) {
        bool last = i + 1 == nearest->count;
        const char *lead = last ? " or" : ",";
        error_append(error, "%s \"%s\"%s", i ? lead : "; did you mean", nearest->names[i],
                     last ? "?" : "");
    }
    return nearest->count > 0;
}

static const char *name_at(const void *items, size_t index, size_t item_size)
{
    return *(const char *const *)(const void *)((const char *)items + index * item_size);
}

const void *name_lookup(const char *what, const char *typed, const void *items, size_t count,
                        size_t item_size, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (name_equal(typed, name_at(items, i, item_size)))
            return (const char *)items + i * item_size;
    if (!error)
        return NULL;

    struct nearest nearest = {.typed = typed};
    for (size_t i = 0; i < count; i++)
        nearest_offer(&nearest, name_at(items, i, item_size));
    error_set(error, STATUS_USAGE, "no %s \"%.60s\"", what, typed);
    if (!nearest_append(&nearest, error) && count <= 12)
        for (size_t i = 0; i < count; i++)
            error_append(error, "%s %s", i ? "," : "; choose from", name_at(items, i, item_size));
    return NULL;
}
