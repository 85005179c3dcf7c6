/* diff. */
#include "command/capture.h"
#include "projector/walk.h"

#include <stdlib.h>
#include <string.h>

struct comparison {
    struct call *call;
    const char *names[2];
    size_t differences;
};

static size_t count_differing(const char *a, const char *b)
{
    size_t count = 0;
    for (size_t i = 0; i < TABLE_ENTRIES; i++) {
        char *a_end, *b_end;
        count += strtol(a, &a_end, 10) != strtol(b, &b_end, 10);
        a = a_end;
        b = b_end;
    }
    return count;
}

static const char *shown(const struct setting *setting, const char *text)
{
    return !text ? "missing" : setting->type == TYPE_TABLE ? "a table" : text;
}

/* NULL is a value that is not there. */
static void compare(struct comparison *comparison, const struct place *place,
                    const struct setting *setting, const char *a, const char *b)
{
    struct context *context = comparison->call->context;
    struct phrase where = place->depth ? phrase_of("[%s] %s", place_text(place).text, setting->name)
                                       : phrase_of("%s", setting->name);
    size_t entries = a && b && setting->type == TYPE_TABLE ? count_differing(a, b) : 0;
    if (a && b && (setting->type == TYPE_TABLE ? entries == 0 : strcmp(a, b) == 0))
        return;
    comparison->differences++;
    if (entries)
        say(context, "%s: %zu of %d entries differ", where.text, entries, TABLE_ENTRIES);
    else
        say(context, "%s: %s in %s, %s in %s", where.text, shown(setting, a), comparison->names[0],
            shown(setting, b), comparison->names[1]);
}

static const char *text_in(const struct snapshot *snapshot, const struct place *place,
                           const struct setting *setting)
{
    const struct entry *entry = section_entry(snapshot_section(snapshot, place), setting);
    return entry && !entry->unread ? entry->text : NULL;
}

static void compare_files(struct comparison *comparison, const struct snapshot files[2])
{
    if (files[0].identity.model != files[1].identity.model) {
        say(comparison->call->context, "model: %s in %s, %s in %s", files[0].identity.code,
            comparison->names[0], files[1].identity.code, comparison->names[1]);
        comparison->differences++;
    }
    for (size_t side = 0; side < 2; side++) {
        for (size_t at = 0; at < files[side].count; at++) {
            const struct section *section = &files[side].sections[at];
            for (size_t i = 0; i < section->count; i++) {
                const struct setting *setting = section->entries[i].setting;
                const char *a = text_in(&files[0], &section->place, setting),
                           *b = text_in(&files[1], &section->place, setting);
                if (side == 0 ? a != NULL : !a && b)
                    compare(comparison, &section->place, setting, a, b);
            }
        }
    }
}

static bool compare_section(struct comparison *comparison, const struct section *section)
{
    struct call *call = comparison->call;
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        struct value now, saved;
        if (entry->unread)
            continue;
        call->context->progress =
            phrase_of("comparing %s %s", place_text(&section->place).text, entry->setting->name);
        bool read = capture_value(call, entry->setting, &now, call->error);
        if (!read && projector_gave_up(call->projector, call->error))
            return false;
        if (read && spelling_parse(now.row, call->identity, entry->text, &saved, call->error) &&
            value_equal(&now, &saved))
            continue;
        char *text = read ? spelling_of(&now, call->identity) : NULL;
        compare(comparison, &section->place, entry->setting, entry->text, text);
        free(text);
    }
    return true;
}

static bool compare_projector(struct comparison *comparison, const struct snapshot *file)
{
    struct call *call = comparison->call;
    struct walk walk = {.projector = call->projector};
    if (file->identity.model != call->identity->model)
        notice(call->context, "%s is from a %s, and this is a %s", comparison->names[0],
               identity_label(&file->identity).text, identity_label(call->identity).text);
    bool ok = projector_require_on(call->projector, call->error) &&
              compare_section(comparison, &file->sections[0]);
    if (ok && file->count > 1 && !call->options[OPT_ALL_MODES])
        notice(call->context,
               "%zu other modes and banks were not compared; --all-modes switches to each",
               file->count - 1);
    for (size_t i = 1; ok && call->options[OPT_ALL_MODES] && i < file->count; i++) {
        const struct section *section = &file->sections[i];
        if (!section_has_values(section))
            continue;
        if (walk_to(&walk, &section->place, call->error)) {
            ok = compare_section(comparison, section);
        } else if ((ok = !projector_gave_up(call->projector, call->error))) {
            say(call->context, "[%s]: %s", place_text(&section->place).text, call->error->text);
            comparison->differences++;
        }
    }
    return walk_home(&walk, ok, call->error);
}

/* A file that the script has yet to write stands as an empty one. */
static bool load(struct call *call, const char *path, struct snapshot *file)
{
    if (!call_awaits(call, path))
        return capture_load(call, path, file);
    snapshot_init(file, call->identity);
    return true;
}

bool verb_diff(struct call *call)
{
    struct snapshot files[2] = {0};
    bool two = call->count > 1;
    struct comparison comparison = {
        call, {call->args[0], two ? call->args[1] : "the projector"}, 0};
    bool ok =
        load(call, call->args[0], &files[0]) && (!two || load(call, call->args[1], &files[1]));
    if (ok && !call_is_check(call, two ? NEEDS_NOTHING : NEEDS_MODEL)) {
        if (two)
            compare_files(&comparison, files);
        else
            ok = compare_projector(&comparison, &files[0]);
    }
    snapshot_free(&files[0]);
    snapshot_free(&files[1]);
    size_t count = comparison.differences;
    return ok && (!count || fail(call->error, STATUS_UNEXPECTED, "%zu difference%s", count,
                                 count > 1 ? "s" : ""));
}
