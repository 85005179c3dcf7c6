#include "format/own/recovery_record.h"

#include "base/extensions.h"
#include "base/portable.h"
#include "format/store.h"
#include "format/textfile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FOLDER "jobs/"
#define EXTENSION ".job"
enum { DIGEST_LENGTH = 8, FIELDS_MAX = 5 + 2 * PLACE_DEPTH };

void record_entry_free(struct record_entry *entry)
{
    free(entry->original);
    free(entry->now);
    free(entry->next);
}

/* The first line about a copy has its original value, and the last what may be there now. */
static bool take_entry(struct recovery_record *record, char *const *fields, size_t count)
{
    struct record_entry entry = {setting_named(fields[1])};
    for (size_t i = 5; i + 1 < count; i += 2) {
        if (!setting_named(fields[i]))
            return false;
        place_add(&entry.place, setting_named(fields[i]), fields[i + 1]);
    }
    if (!entry.setting)
        return false;
    size_t at = 0;
    while (at < record->count && !(record->entries[at].setting == entry.setting &&
                                   place_same_store(&record->entries[at].place, &entry.place)))
        at++;
    bool known = at < record->count;
    entry.original = duplicate(known ? record->entries[at].original : fields[2]);
    entry.now = duplicate(fields[3]);
    entry.next = duplicate(fields[4]);
    if (known)
        record_entry_free(&record->entries[at]);
    else
        record->entries = grow(record->entries, record->count++, sizeof entry);
    record->entries[at] = entry;
    return true;
}

static bool take_line(struct recovery_record *record, char *line)
{
    char *digest = strrchr(line, '\t'), *fields[FIELDS_MAX];
    size_t count = 0;
    if (!digest || strcmp(digest + 1,
                          phrase_of_digest(line, (size_t)(digest - line), DIGEST_LENGTH).text) != 0)
        return false;
    *digest = '\0';
    while (count < FIELDS_MAX && (fields[count] = cut_at(&line, "\t")))
        count++;
    if (count == 7 && strcmp(fields[0], "dila-job") == 0) {
        record->job = phrase_of("%.40s", fields[2]);
        record->date = phrase_of("%.40s", fields[3]);
        record->unit = (struct unit){phrase_of("%s", fields[4]), phrase_of("%s", fields[5]),
                                     phrase_of("%s", fields[6])};
        return true;
    }
    return count >= 5 && strcmp(fields[0], "value") == 0 && take_entry(record, fields, count);
}

void record_parse(struct recovery_record *record, char *text)
{
    for (char *line; (line = cut_at(&text, "\n"));)
        record->damaged += *line && !take_line(record, line);
}

/* Not by textfile_read: a second descriptor's close would drop a POSIX lock, and a crash can leave
 * zero bytes at the end of a file. */
static void load(struct recovery_record *record, int fd)
{
    struct text text = {0};
    char chunk[4096];
    for (ssize_t count; text.length < TEXT_LIMIT && (count = read(fd, chunk, sizeof chunk)) > 0;)
        text_add(&text, chunk, (size_t)count);
    for (size_t i = 0; i < text.length; i++)
        if (!text.data[i])
            text.data[i] = '\n';
    record_parse(record, text.data);
    text_free(&text);
}

/* A job that has only begun its record has changed nothing. */
static bool tells_of_changes(const struct recovery_record *record)
{
    return record->count || (record->damaged && *record->job.text);
}

static void forget(struct recovery_record *record)
{
    for (size_t i = 0; i < record->count; i++)
        record_entry_free(&record->entries[i]);
    free(record->entries);
    free(record->path);
    *record = (struct recovery_record){0};
}

struct search {
    const struct unit *unit;      /* NULL for any */
    struct recovery_record found; /* with its path, and not locked */
};

static void consider(void *owner, const char *path)
{
    struct search *search = owner;
    struct recovery_record record = {0};
    int fd = search->found.path ? -1 : open(path, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return;
    load(&record, fd);
    if (tells_of_changes(&record) && (!search->unit || unit_is_same(search->unit, &record.unit)) &&
        extension_lock(fd)) {
        search->found = record;
        search->found.path = duplicate(path);
    } else {
        forget(&record);
    }
    close(fd);
}

static struct recovery_record find_unfinished(const struct unit *unit)
{
    struct search search = {unit};
    store_list(FOLDER, EXTENSION, consider, &search);
    return search.found;
}

bool record_any_unfinished(void)
{
    struct recovery_record record = find_unfinished(NULL);
    bool found = record.path != NULL;
    forget(&record);
    return found;
}

struct phrase record_warning(const struct recovery_record *record)
{
    return phrase_of(
        "the %s of %s did not finish, and may have left the projector changed: \"dila recover\" "
        "puts the old values back, and \"dila recover --keep\" accepts it as it is",
        *record->job.text ? record->job.text : "job",
        *record->date.text ? record->date.text : "an earlier run");
}

struct phrase record_find_warning(const struct projector *projector)
{
    const struct unit unit = unit_of(projector);
    struct recovery_record record = find_unfinished(&unit);
    const struct phrase warning = record.path ? record_warning(&record) : (struct phrase){""};
    forget(&record);
    return warning;
}

/* Frees `line`. The blank line first ends whatever a crash has left half written. */
static bool append(struct recovery_record *record, struct text *line, struct error *error)
{
    struct text whole = {0};
    text_printf(&whole, "%s%s\t%s\n", record->inherited ? "\n" : "", line->data,
                phrase_of_digest(line->data, line->length, DIGEST_LENGTH).text);
    bool added = store_append(record->fd, record->path, &whole, error);
    text_free(&whole);
    text_free(line);
    return added;
}

static bool start(struct recovery_record *record, const struct unit *unit, const char *job,
                  struct error *error)
{
    struct text line = {0};
    if (ftruncate(record->fd, 0) != 0)
        return fail_usage(error, "cannot write %s: %s", record->path, strerror(errno));
    text_printf(&line, "dila-job\t1\t%s\t%s\t%s\t%s\t%s", job, phrase_of_now("%Y-%m-%d %H:%M").text,
                unit->model.text, unit->mac.text, unit->location.text);
    return append(record, &line, error);
}

/* Its last owner may have removed it between our open and our lock. */
static bool is_still_there(int fd)
{
    struct stat about;
    return fstat(fd, &about) == 0 && about.st_nlink > 0;
}

enum record_opening record_open(struct recovery_record *record, const struct projector *projector,
                                const char *job, struct error *error)
{
    const struct unit unit = unit_of(projector);
    *record = (struct recovery_record){0};
    if (projector->simulated)
        return RECORD_NEW;
    struct recovery_record dead = find_unfinished(&unit);
    char *path = dead.path
                     ? duplicate(dead.path)
                     : store_state_path(
                           phrase_of(FOLDER "%s" EXTENSION, unit_key(projector).text).text, error);
    forget(&dead);
    int fd = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (fd < 0) {
        if (path)
            error_set(error, STATUS_USAGE, "cannot write %s: %s", path, strerror(errno));
        free(path);
        return RECORD_FAILED;
    }
    /* A file system that has no locks is no reason to go without a record. */
    bool ours = (extension_lock(fd) || errno != EWOULDBLOCK) && is_still_there(fd);
    load(record, fd);
    if (!ours) {
        record->job = *record->job.text ? record->job : phrase_of("job");
        close(fd);
        free(path);
        return RECORD_BUSY;
    }
    record->path = path;
    record->fd = fd;
    record->inherited = tells_of_changes(record);
    return record->inherited                  ? RECORD_UNFINISHED
           : start(record, &unit, job, error) ? RECORD_NEW
                                              : RECORD_FAILED;
}

bool record_is_open(const struct recovery_record *record)
{
    return record->path != NULL;
}

bool record_add(struct recovery_record *record, const struct record_entry *entry,
                struct error *error)
{
    struct text line = {0};
    if (!record->path)
        return true;
    text_printf(&line, "value\t%s\t%s\t%s\t%s", entry->setting->name, entry->original, entry->now,
                entry->next);
    for (size_t i = 0; i < entry->place.depth; i++)
        text_printf(&line, "\t%s\t%s", entry->place.steps[i].setting->name,
                    entry->place.steps[i].text);
    return append(record, &line, error);
}

void record_close(struct recovery_record *record, bool stays)
{
    if (record->path && !stays)
        store_remove(record->path);
    if (record->path)
        close(record->fd);
    forget(record);
}
