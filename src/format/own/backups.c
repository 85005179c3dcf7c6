#include "format/own/backups.h"

#include "format/store.h"

#include <stdlib.h>
#include <string.h>

#define PREFIX "before-"
#define OWNER "-of-"

char *backup_path(const char *before, const char *projector, const char *extension,
                  struct error *error)
{
    return store_dated_path(phrase_of(PREFIX "%s", before).text,
                            phrase_of(OWNER "%s.%s", projector, extension).text, error);
}

/* Where "-20261224-213000" starts, or NULL. */
static const char *find_date(const char *name)
{
    for (const char *at = name; (at = strchr(at, '-')); at++)
        if (strspn(at + 1, "0123456789") == 8 && at[9] == '-' && strspn(at + 10, "0123456789") == 6)
            return at;
    return NULL;
}

static void add(void *owner, const char *path)
{
    struct backups *backups = owner;
    const char *name = strrchr(path, '/') + 1, *date = find_date(name);
    if (!starts_with(name, PREFIX) || !date || date < name + strlen(PREFIX))
        return;
    const char *of = strstr(date, OWNER), *before = name + strlen(PREFIX);
    of = of ? of + strlen(OWNER) : strrchr(name, '.');
    backups->items = grow(backups->items, backups->count, sizeof *backups->items);
    backups->items[backups->count++] =
        (struct backup){duplicate(path), phrase_of("%.*s", (int)(date - before), before),
                        phrase_of("%.4s-%.2s-%.2s %.2s:%.2s:%.2s", date + 1, date + 5, date + 7,
                                  date + 10, date + 12, date + 14),
                        phrase_of("%.*s", (int)(strrchr(name, '.') - of), of),
                        ends_with(name, ".csv")   ? "curve put"
                        : ends_with(name, ".job") ? "recover"
                                                  : "restore"};
}

/* Within one second, a later name has a number, and so is longer. */
static int newest_first(const void *left, const void *right)
{
    const struct backup *a = left, *b = right;
    int order = strcmp(b->date.text, a->date.text);
    if (!order)
        order = (int)strlen(b->path) - (int)strlen(a->path);
    return order ? order : strcmp(b->path, a->path);
}

struct backups backups_find(void)
{
    struct backups backups = {0};
    store_list("", ".dila", add, &backups);
    store_list("", ".csv", add, &backups);
    store_list("", ".job", add, &backups);
    if (backups.count)
        qsort(backups.items, backups.count, sizeof *backups.items, newest_first);
    return backups;
}

void backups_free(struct backups *backups)
{
    for (size_t i = 0; i < backups->count; i++)
        free(backups->items[i].path);
    free(backups->items);
    *backups = (struct backups){0};
}
