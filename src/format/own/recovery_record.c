#include "format/own/recovery_record.h"

#include "base/extensions.h"
#include "base/portable.h"
#include "format/own/backups.h"
#include "format/store.h"
#include "format/textfile.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FOLDER "jobs/"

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
    if ((record->resumable = count && strcmp(fields[0], "resumable") == 0))
        return true;
    if (count >= 7 && strcmp(fields[0], "dila-job") == 0) {
        record->process = count > 7 ? strtol(fields[7], NULL, 10) : 0;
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

static enum record_owner owner_of(const struct recovery_record *record, const struct unit *unit)
{
    const struct unit *its = &record->unit;
    struct phrase locations = unit->locations;
    if (strcmp(its->model.text, unit->model.text) != 0)
        return RECORD_ANOTHERS;
    if (*its->mac.text && *unit->mac.text)
        return strcmp(its->mac.text, unit->mac.text) == 0 ? RECORD_OURS : RECORD_ANOTHERS;
    for (char *rest = locations.text, *location; (location = cut_at(&rest, " "));)
        if (has_word(its->locations.text, location))
            return RECORD_OURS;
    return RECORD_PERHAPS_OURS;
}

/* Where the file system has no locks, the job's process has to tell. */
static bool is_running(const struct recovery_record *record, enum locking locking)
{
    return locking == LOCK_IS_UNKNOWN ? record->process > 0 && record->process != getpid() &&
                                            kill((pid_t)record->process, 0) == 0
                                      : locking == LOCK_IS_HELD;
}

struct search {
    const struct unit *unit;      /* NULL for any */
    struct recovery_record found; /* with its path, and not locked */
    enum record_owner owner;
};

static void consider(void *argument, const char *path)
{
    struct search *search = argument;
    struct recovery_record record = {0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return;
    load(&record, fd);
    const enum record_owner owner = search->unit ? owner_of(&record, search->unit) : RECORD_OURS;
    if (tells_of_changes(&record) && owner > search->owner &&
        !is_running(&record, extension_lock(fd, false))) {
        forget(&search->found);
        *search = (struct search){search->unit, record, owner};
        search->found.path = duplicate(path);
    } else {
        forget(&record);
    }
    close(fd);
}

static struct search find_unfinished(const struct unit *unit)
{
    struct search search = {unit};
    store_list(FOLDER, RECORD_ENDING, consider, &search);
    return search;
}

bool record_any_unfinished(void)
{
    struct search search = find_unfinished(NULL);
    forget(&search.found);
    return search.owner != RECORD_ANOTHERS;
}

struct error record_warning(const struct recovery_record *record, enum record_owner owner)
{
    const char *job = *record->job.text ? record->job.text : "job",
               *date = *record->date.text ? record->date.text : "an earlier run";
    struct error warning;
    if (owner == RECORD_OURS)
        error_set(&warning, STATUS_UNEXPECTED,
                  "the %s of %s did not finish, and may have left the projector changed: \"dila "
                  "recover\" "
                  "puts the old values back, and \"dila recover --keep\" accepts it as it is",
                  job, date);
    else
        error_set(&warning, STATUS_UNEXPECTED,
                  "the %s of %s did not finish, on a projector of this model at %.*s. If this is "
                  "the one, "
                  "\"dila recover %s\" puts the old values back",
                  job, date, (int)strcspn(record->unit.locations.text, " "),
                  record->unit.locations.text, record->path);
    return warning;
}

enum record_owner record_find_warning(const struct unit *unit, struct error *warning)
{
    struct search search = find_unfinished(unit);
    if (search.owner != RECORD_ANOTHERS)
        *warning = record_warning(&search.found, search.owner);
    forget(&search.found);
    return search.owner;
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
    text_printf(&line, "dila-job\t1\t%s\t%s\t%s\t%s\t%s\t%ld", job,
                phrase_of_now("%Y-%m-%d %H:%M").text, unit->model.text, unit->mac.text,
                unit->locations.text, (long)getpid());
    return append(record, &line, error);
}

/* Its last owner may have removed it between our open and our lock. */
static bool is_still_there(int fd)
{
    struct stat about;
    return fstat(fd, &about) == 0 && about.st_nlink > 0;
}

/* The caller frees. */
static char *own_path(const struct unit *unit, const char *key, struct error *error)
{
    struct search dead = find_unfinished(unit);
    char *path = dead.owner == RECORD_OURS
                     ? duplicate(dead.found.path)
                     : store_state_path(phrase_of(FOLDER "%s" RECORD_ENDING, key).text, error);
    forget(&dead.found);
    return path;
}

enum record_opening record_open(struct recovery_record *record, const char *path,
                                const struct unit *unit, const char *key, const char *job,
                                struct error *error)
{
    *record = (struct recovery_record){0};
    char *found = path ? duplicate(path) : own_path(unit, key, error);
    if (!found)
        return RECORD_UNWRITABLE;
    int fd = open(found, O_RDWR | O_CLOEXEC | (path ? 0 : O_CREAT), 0600);
    const bool writable = fd >= 0;
    if (!writable)
        error_set(error, STATUS_USAGE, "cannot %s %s: %s", path ? "read" : "write", found,
                  strerror(errno));
    if (!writable && (fd = open(found, O_RDONLY | O_CLOEXEC)) < 0) {
        free(found);
        return path ? RECORD_WRONG : RECORD_UNWRITABLE;
    }
    const enum locking locking = extension_lock(fd, writable);
    load(record, fd);
    record->inherited = tells_of_changes(record);
    const bool wrong = path && !(record->inherited && owner_of(record, unit) != RECORD_ANOTHERS);
    if (wrong)
        error_set(error, STATUS_USAGE, "%s is %s", path,
                  record->inherited ? "the record of another projector"
                                    : "no record of an unfinished job");
    if (wrong || is_running(record, locking) || !is_still_there(fd)) {
        close(fd);
        free(found);
        return wrong ? RECORD_WRONG : RECORD_BUSY;
    }
    record->path = found;
    record->fd = fd;
    return record->inherited                             ? RECORD_UNFINISHED
           : writable && start(record, unit, job, error) ? RECORD_NEW
                                                         : RECORD_UNWRITABLE;
}

bool record_is_open(const struct recovery_record *record)
{
    return record->path != NULL;
}

bool record_add(struct recovery_record *record, const struct record_entry *entry,
                struct error *error)
{
    struct text line = {0};

    text_printf(&line, "value\t%s\t%s\t%s\t%s", entry->setting->name, entry->original, entry->now,
                entry->next);
    for (size_t i = 0; i < entry->place.depth; i++)
        text_printf(&line, "\t%s\t%s", entry->place.steps[i].setting->name,
                    entry->place.steps[i].text);
    return append(record, &line, error);
}

bool record_mark_resumable(struct recovery_record *record)
{
    struct text line = {0};
    text_printf(&line, "resumable");
    return append(record, &line, &(struct error){0});
}

char *record_file_away(const struct recovery_record *record, const char *projector,
                       struct error *error)
{
    const char *job = *record->job.text ? record->job.text : "job";
    char *path =
        backup_path(phrase_of("%.*s", (int)strspn(job, "abcdefghijklmnopqrstuvwxyz"), job).text,
                    projector, &RECORD_ENDING[1], error);
    if (!path || rename(record->path, path) == 0)
        return path;
    error_set(error, STATUS_UNEXPECTED, "cannot move %s: %s", record->path, strerror(errno));
    store_abandon(path);
    return NULL;
}

/* One that was named, from among the backups or from elsewhere, is not ours to remove. */
static bool is_among_the_jobs(const struct recovery_record *record)
{
    const char *slash = strrchr(record->path, '/');
    char *path = store_state_name(phrase_of(FOLDER "%s", slash ? slash + 1 : record->path).text);
    struct stat there, ours;
    const bool same = path && stat(path, &there) == 0 && fstat(record->fd, &ours) == 0 &&
                      there.st_dev == ours.st_dev && there.st_ino == ours.st_ino;
    free(path);
    return same;
}

bool record_close(struct recovery_record *record, bool stays)
{
    const bool ok =
        !record->path || stays || !is_among_the_jobs(record) || store_remove(record->path);
    if (record->path)
        close(record->fd);
    forget(record);
    return ok;
}
