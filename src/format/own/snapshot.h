/* The snapshot file, as dila-snapshot(5) describes it. */
#ifndef DILA_FORMAT_OWN_SNAPSHOT_H
#define DILA_FORMAT_OWN_SNAPSHOT_H

#include "catalog/place.h"

enum { SNAPSHOT_VERSION = 1, SECTIONS_MAX = 1000 };

/* A file with the first of these comments is whole only if it has the second. */
#define SNAPSHOT_PROMISE "# This file is whole only with its \"# end\" line."
#define SNAPSHOT_END "# end"

#define SNAPSHOT_HOURS "# light-hours "
#define LENS_IS_NOT_SAVED                                                                        \
    "the lens position cannot be read, so it is not in the file; shift, zoom and focus have to " \
    "be set by hand in each installation mode"

struct entry {
    const struct setting *setting;
    char *text; /* the value's spelling, or why it could not be read */
    bool unread;
    size_t line;
};

/* Entries are in the order of writing: selectors before what they select. */
struct section {
    struct place place;
    struct entry *entries;
    size_t count;
};

/* The first section has an empty place: it is the state in use. */
struct snapshot {
    struct identity identity;
    struct phrase firmware, date, light_hours; /* the last may be empty */
    struct section *sections;
    size_t count;
};

/* Dated now. The owner calls snapshot_free. */
void snapshot_init(struct snapshot *snapshot, const struct identity *identity);
void snapshot_free(struct snapshot *snapshot);
/* NULL if there is none. */
const struct section *snapshot_section(const struct snapshot *snapshot, const struct place *place);
const struct entry *section_entry(const struct section *section, const struct setting *setting);
/* Where the file says that an entry of `section` lives. Gives the selector that it lists as unread,
 * if there is one: the place is then not known. Selectors that it does not name are left out. */
const struct setting *snapshot_locate(const struct snapshot *snapshot,
                                      const struct section *section, const struct setting *setting,
                                      struct place *place);
/* The file's value for that very copy of a setting, in whichever section; or NULL. */
const struct entry *snapshot_find(const struct snapshot *snapshot, const struct place *place,
                                  const struct setting *setting);
bool section_is_of_installation(const struct section *section);
/* How many installation modes have a section of their own. */
size_t snapshot_count_installations(const struct snapshot *snapshot);
bool section_has_values(const struct section *section);
/* Copies the entry's text. An earlier value for the same setting and place stands. */
void snapshot_add(struct snapshot *snapshot, const struct place *place, const struct entry *entry);
size_t snapshot_count(const struct snapshot *snapshot, bool unread);

/* Between the spellings of two tables. */
size_t snapshot_entries_differing(const char *a, const char *b);
/* Either text is NULL where its file has no such value. */
typedef void difference_fn(void *owner, const struct place *section, const struct setting *setting,
                           const char *first, const char *second);
/* Tells of each value that the two do not spell alike. */
void snapshot_compare(const struct snapshot files[2], difference_fn *differs, void *owner);

/* Whether `text` says that it is one. */
bool snapshot_is_in(const char *text);
/* Checks every line against the file's own model, and cuts up `text`. The owner calls
 * snapshot_free, also after a failure. */
bool snapshot_parse(char *text, const char *name, struct snapshot *snapshot, struct error *error);
void snapshot_write(const struct snapshot *snapshot, struct text *out);

bool snapshot_store(const struct snapshot *snapshot, const char *path, struct error *error);

#endif
