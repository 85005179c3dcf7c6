/* Reads and checks a snapshot file. */
#include "format/own/snapshot.h"

#include "base/names.h"
#include "base/number.h"
#include "base/portable.h"
#include "format/textfile.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct reader {
    struct snapshot *snapshot;
    struct place place;
    size_t line;
    struct error *error;
};

/* The value in the spelling that we would have written, so that equal values are equal texts. */
static char *respell(struct reader *reader, const struct setting *setting, const char *text)
{
    const struct identity *identity = &reader->snapshot->identity;
    const struct setting *row = setting_row(setting, identity);
    struct value value;
    struct error other;
    bool parsed = spelling_parse(row, identity, text, &value, reader->error);
    for (row = setting; row && !parsed; row = setting_next_row(row))
        parsed = row_support(row, identity, ACCESS_WRITE) == UNVERIFIED &&
                 spelling_parse(row, identity, text, &value, &other);
    if (!parsed) {
        if (reader->error->status == STATUS_UNSUPPORTED)
            error_set(reader->error, STATUS_USAGE, "the %s has no %s %.40s",
                      identity_label(identity).text, setting->name, text);
        return NULL;
    }
    /* Unverified raw data stays raw: only the projector can say which of two codes it is for. */
    if (strncasecmp(text, "raw:", 4) == 0 &&
        !(value_choice(&value, identity) &&
          row_support(value.row, identity, ACCESS_WRITE) == SUPPORTED))
        return spelling_of_raw(&value);
    char *spelled = spelling_of(&value, identity);
    if (!spelling_is_trusted(&value, identity, text)) /* an edited table does not earn the mark */
        *strrchr(spelled, ' ') = '\0';
    return spelled;
}

/* Splits `name value`, `name = value` and `name: value`. */
static char *split(char **line)
{
    char *name = *line, *end = name + strcspn(name, " \t=:");
    *line = end + strspn(end, " \t=:");
    *end = '\0';
    return name;
}

static bool read_place(struct reader *reader, char *line)
{
    char *close = strchr(line, ']');
    if (!close || close[1])
        return fail_usage(reader->error, "a section is [NAME VALUE, ...]");
    if (reader->snapshot->count >= SECTIONS_MAX)
        return fail_usage(reader->error, "there are more than %d sections", SECTIONS_MAX);
    *close = '\0';
    reader->place = (struct place){0};
    for (char *rest = line + 1, *step; (step = cut_at(&rest, ","));) {
        step = trim(step);
        const struct setting *setting = setting_find(split(&step), reader->error);
        if (!setting)
            return false;
        bool lens_only = setting_has(setting, TRAIT_INSTALLATION) &&
                         !setting_selects(setting, &reader->snapshot->identity);
        if (!setting->is_selector || lens_only || reader->place.depth == PLACE_DEPTH)
            return fail_usage(reader->error, "%s cannot select a section here", setting->name);
        char *text = respell(reader, setting, step);
        if (!text)
            return false;
        place_add(&reader->place, setting, text);
        free(text);
    }
    return true;
}

static bool read_entry(struct reader *reader, const char *name, char *text)
{
    struct entry entry = {.unread = name_equal(name, "unread"), .line = reader->line};
    if (!(entry.setting = setting_find(entry.unread ? split(&text) : name, reader->error)))
        return false;
    if (!entry.setting->readable || !entry.setting->writable)
        return fail_usage(reader->error, "%s is not a setting that can be saved",
                          entry.setting->name);
    if (!entry.unread && !*text)
        return fail_usage(reader->error, "%s has no value; is the file cut short?",
                          entry.setting->name);
    if (!(entry.text = entry.unread ? duplicate("") : respell(reader, entry.setting, text)))
        return false;

    const struct entry *earlier =
        section_entry(snapshot_section(reader->snapshot, &reader->place), entry.setting);
    bool agrees = !earlier || strcmp(earlier->text, entry.text) == 0 ||
                  fail_usage(reader->error, "%s is already given on line %zu", entry.setting->name,
                             earlier->line);
    if (agrees)
        snapshot_add(reader->snapshot, &reader->place, &entry);
    free(entry.text);
    return agrees;
}

static bool read_model(struct reader *reader, const char *text)
{
    struct identity *identity = &reader->snapshot->identity;
    if (identity->acquaintance != MODEL_ANY)
        return fail_usage(reader->error, "the model is given twice");
    if (identity_find(text, identity, reader->error))
        return true;
    /* A projector that the catalogue does not know wrote its own code here. */
    struct bytes code = bytes_of(text, strlen(text));
    *identity = identity_from_reply(&code);
    return identity->model != NULL;
}

static bool read_line(struct reader *reader, char *line)
{
    struct snapshot *snapshot = reader->snapshot;
    const char *name = *line == '[' ? "" : split(&line);
    if (name_equal(name, "model"))
        return read_model(reader, line);
    if (name_equal(name, "firmware"))
        snapshot->firmware = phrase_of("%s", line);
    else if (name_equal(name, "date"))
        snapshot->date = phrase_of("%s", line);
    else if (snapshot->identity.acquaintance == MODEL_ANY)
        return fail_usage(reader->error, "a \"model\" line must come before the settings");
    else
        return !*name && *line == '[' ? read_place(reader, line) : read_entry(reader, name, line);
    return true;
}

static bool read_version(struct lines *lines, struct error *error)
{
    size_t titles = 0;
    for (char *line; titles < 3 && (line = lines_next(lines));) {
        line = line_uncommented(line);
        titles += *line != '\0';
        int version;
        if (!name_equal(split(&line), "dila-snapshot"))
            continue;
        if (!number_whole("the format version", line, 1, 1000, &version, error))
            return false;
        return version <= SNAPSHOT_VERSION ||
               fail_usage(error, "format version %d needs a newer dila; this one reads %d", version,
                          SNAPSHOT_VERSION);
    }
    lines->number = 1;
    return fail_usage(error, "not a snapshot: it does not start with \"dila-snapshot %d\"",
                      SNAPSHOT_VERSION);
}

/* Before any line is judged, since the last one of a cut file may look right, or wrong. */
static bool check_whole(const char *text, const char *name, struct error *error)
{
    char *copy = duplicate(text);
    struct lines lines = lines_of(copy);
    bool promised = false, ended = false;
    for (const char *line; (line = lines_next(&lines));) {
        promised = promised || name_equal(line, SNAPSHOT_PROMISE);
        ended = ended || name_equal(line, SNAPSHOT_END);
    }
    free(copy);
    return ended || !promised ||
           fail_usage(error,
                      "%s:%zu: the file is cut short: its \"" SNAPSHOT_END
                      "\" line is missing. If you shortened it yourself, add that line",
                      name, lines.number);
}

bool snapshot_parse(char *text, const char *name, struct snapshot *snapshot, struct error *error)
{
    struct lines lines = lines_of(text);
    struct reader reader = {.snapshot = snapshot, .error = error};
    snapshot_init(snapshot, &(struct identity){0});
    snapshot->date = (struct phrase){""};
    if (!check_whole(text, name, error))
        return false;
    if (!read_version(&lines, error))
        return fail_at(error, name, lines.number);
    for (char *line; (line = lines_next(&lines));) {
        reader.line = lines.number;
        if (strncasecmp(line, SNAPSHOT_HOURS, strlen(SNAPSHOT_HOURS)) == 0)
            snapshot->light_hours = phrase_of("%s", line + strlen(SNAPSHOT_HOURS));
        line = line_uncommented(line);
        if (*line && !read_line(&reader, line))
            return fail_at(error, name, lines.number);
    }
    return snapshot_count(snapshot, false) + snapshot_count(snapshot, true) > 0 ||
           fail_usage(error, "%s:%zu: the file ends before any setting", name, lines.number);
}

bool snapshot_is_in(const char *text)
{
    struct phrase start = phrase_of("%.255s", text);
    return read_version((struct lines[]){lines_of(start.text)}, &(struct error){0}) ||
           strncasecmp(text, "dila-snapshot", strlen("dila-snapshot")) == 0;
}
