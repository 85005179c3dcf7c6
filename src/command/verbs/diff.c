/* diff. */
#include "command/verb.h"
#include "job/access.h"

#include <stdlib.h>
#include <string.h>

struct comparison {
    struct call *call;
    const char *names[2];
    size_t differences;
};

static const char *shown(const struct setting *setting, const char *text)
{
    return !text ? "missing" : setting->type == TYPE_TABLE ? "a table" : text;
}

/* NULL is a value that is not there. */
static void compare(void *owner, const struct place *place, const struct setting *setting,
                    const char *a, const char *b)
{
    struct comparison *comparison = owner;
    struct context *context = comparison->call->context;
    struct phrase where = place->depth ? phrase_of("[%s] %s", place_text(place).text, setting->name)
                                       : phrase_of("%s", setting->name);
    size_t entries = a && b && setting->type == TYPE_TABLE ? snapshot_entries_differing(a, b) : 0;
    if (a && b && (setting->type == TYPE_TABLE ? entries == 0 : strcmp(a, b) == 0))
        return;
    comparison->differences++;
    if (entries)
        say(context, "%s: %zu of %d entries differ", where.text, entries, TABLE_ENTRIES);
    else
        say(context, "%s: %s in %s, %s in %s", where.text, shown(setting, a), comparison->names[0],
            shown(setting, b), comparison->names[1]);
}

static void compare_files(struct comparison *comparison, const struct snapshot files[2])
{
    if (files[0].identity.model != files[1].identity.model) {
        say(comparison->call->context, "model: %s in %s, %s in %s", files[0].identity.code,
            comparison->names[0], files[1].identity.code, comparison->names[1]);
        comparison->differences++;
    }
    snapshot_compare(files, compare, comparison);
}

static void compare_item(struct comparison *comparison, const struct section *section,
                         const struct item *item)
{
    const struct identity *identity = comparison->call->identity;
    const struct entry *entry = section_entry(section, item->setting);
    struct value saved;
    struct error ignored;
    bool read = item->state != ITEM_UNREAD;
    if (read && spelling_parse(item->value.row, identity, entry->text, &saved, &ignored) &&
        value_equal(&item->value, &saved))
        return;
    char *text = read ? spelling_of(&item->value, identity) : NULL;
    compare(comparison, &section->place, entry->setting, entry->text, text);
    free(text);
}

static bool is_of_another_installation(const struct comparison *comparison,
                                       const struct section *section, const struct item *item)
{
    const struct setting *selector = setting_named("lens-memory");
    const struct entry *saved = section_entry(section, selector);
    const char *in_use = place_selection(&item->place, selector);
    /* The file's sections have each mode's, and the one that was in use is not known. */
    if (saved && saved->unread && setting_depends_on(item->setting, selector) &&
        comparison->call->options[OPT_INSTALLATIONS])
        return true;
    if (!saved || saved->unread || !in_use || strcmp(saved->text, in_use) == 0)
        return false;
    if (!comparison->call->options[OPT_INSTALLATIONS])
        notice(comparison->call->context,
               "%s is not compared: the file has it for installation mode %s", item->setting->name,
               saved->text);
    return true;
}

static bool compare_section(struct comparison *comparison, struct job *job,
                            const struct section *section)
{
    struct item *items = allocate(section->count * sizeof *items);
    size_t count = 0;
    for (size_t i = 0; i < section->count; i++)
        if (!section->entries[i].unread &&
            (setting_is_saved(section->entries[i].setting) ||
             !ends_with(section->entries[i].setting->name, "-pattern")))
            items[count++].setting = section->entries[i].setting;
    enum place_result result = place_read(job, &section->place, items, count, HOW_SURELY);
    for (size_t i = 0; result == PLACE_DONE && i < count; i++)
        if (!is_of_another_installation(comparison, section, &items[i]))
            compare_item(comparison, section, &items[i]);
    if (result == PLACE_REFUSED) {
        say(comparison->call->context, "[%s]: %s", place_text(&section->place).text,
            job->error->text);
        comparison->differences++;
    }
    free(items);
    return result != PLACE_LOST;
}

/* The values in use go with the file's installation mode, which need not be the projector's. */
static bool compare_own_installation(struct comparison *comparison, struct job *job,
                                     const struct section *in_use)
{
    const struct setting *selector = setting_named("lens-memory");
    const struct entry *saved = section_entry(in_use, selector);
    if (!saved || saved->unread || !setting_selects(selector, comparison->call->identity) ||
        projector_is(job->projector, selector->name, saved->text))
        return true;
    struct section own = {.entries = allocate(in_use->count * sizeof *own.entries)};
    place_add(&own.place, selector, saved->text);
    for (size_t i = 0; i < in_use->count; i++)
        if (setting_depends_on(in_use->entries[i].setting, selector))
            own.entries[own.count++] = in_use->entries[i];
    const bool ok = compare_section(comparison, job, &own);
    free(own.entries);
    return ok;
}

static bool compare_projector(struct comparison *comparison, const struct snapshot *file)
{
    struct call *call = comparison->call;
    const struct extent extent = call_extent(call);
    struct job job = call_job(
        call, "diff", extent.all_modes || extent.installations ? JOB_CHANGING : JOB_READING);
    const size_t installations = snapshot_count_installations(file);
    if (file->identity.model != call->identity->model)
        notice(call->context, "%s is from a %s, and this is a %s", comparison->names[0],
               identity_label(&file->identity).text, identity_label(call->identity).text);
    progress_plan(job.progress,
                  job.kind == JOB_CHANGING ? snapshot_count(file, false) : file->sections[0].count,
                  loop_now(call->projector->loop));
    bool ok = job_begin(&job) && compare_section(comparison, &job, &file->sections[0]);
    if (ok && file->count > 1 + installations && !extent.all_modes)
        notice(call->context,
               "%zu other modes and banks were not compared; --all-modes switches to each",
               file->count - 1 - installations);
    if (ok && !extent.installations &&
        (installations || (extent.all_modes && identity_has_installation_modes(call->identity))))
        notice(call->context, installations ? "the other installation modes were not compared; "
                                              "--installations moves the lens to each"
                                            : "the other installation modes are not in the file; "
                                              "\"snapshot --installations\" saves them");

    ok = ok &&
         (!extent.installations || compare_own_installation(comparison, &job, &file->sections[0]));
    for (const struct section *section = file->sections + 1;
         ok && section < file->sections + file->count; section++)
        if (section_is_of_installation(section) ? extent.installations : extent.all_modes)
            ok = compare_section(comparison, &job, section);
    return job_end(&job, ok);
}

/* A file that the script has yet to write stands as an empty one. */
static bool load(struct call *call, const char *path, struct snapshot *file)
{
    if (!call_awaits(call, path))
        return call_load_snapshot(call, path, file);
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
    if (ok && !(two ? call_is_check(call, NEEDS_NOTHING) : call_is_job_check(call))) {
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
