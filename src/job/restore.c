#include "job/restore.h"

#include "job/access.h"
#include "job/account.h"
#include "job/capture.h"
#include "job/put_back.h"

#include <stdlib.h>
#include <string.h>

/* The work on one section. */
struct pass {
    struct job *job;
    struct restore *restore;
    const struct section *section;
    /* Selectors that are not as the file has them: they did not take or, in a dry run, would
     * change. */
    const struct setting *unmatched[16];
    size_t unmatched_count;
    struct phrase other_installation; /* why its values are left alone */
};

static void report(const struct pass *pass, enum restored what, const struct entry *entry,
                   const char *detail)
{
    struct restore *restore = pass->restore;
    restore->written += what == RESTORED_WRITTEN || what == RESTORED_WOULD_WRITE;
    restore->failed += what == RESTORED_FAILED;
    restore->report(restore->owner, what, &pass->section->place, entry, detail);
}

static void note_unmatched(struct pass *pass, const struct setting *setting)
{
    if (setting->is_selector && pass->unmatched_count < COUNT_OF(pass->unmatched))
        pass->unmatched[pass->unmatched_count++] = setting;
}

static void note_failed(struct pass *pass, const struct entry *entry, const char *why)
{
    report(pass, RESTORED_FAILED, entry, why);
    note_unmatched(pass, entry->setting);
}

static bool is_wanted(const struct entry *entry)
{
    return !entry->unread && setting_is_saved(entry->setting);
}

/* Whether the place in use holds the entry's value, so that there is nothing to write and nothing
 * to guess. */
static bool is_in_use_already(const struct pass *pass, const struct entry *entry)
{
    struct job *job = pass->job;
    struct item item = {entry->setting};
    struct value wanted;
    return !(pass->restore->dry_run && pass->section->place.depth) &&
           place_read_one(job, &pass->section->place, &item, HOW_SURELY) == PLACE_DONE &&
           spelling_parse(item.value.row, &job->projector->identity, entry->text, &wanted,
                          job->error) &&
           value_equal(&item.value, &wanted);
}

/* False, having reported any failure, unless the entry can be written where the file means it to
 * be. */
static bool has_its_place(struct pass *pass, const struct entry *entry)
{
    const struct restore *restore = pass->restore;
    const struct projector *projector = pass->job->projector;
    struct place place;
    const struct setting *unknown =
                             snapshot_locate(restore->file, pass->section, entry->setting, &place),
                         *above = NULL;
    for (size_t i = 0; !above && i < pass->unmatched_count; i++)
        if (setting_depends_on(entry->setting, pass->unmatched[i]))
            above = pass->unmatched[i];
    const struct job *job = pass->job;
    /* A projector that never tells a bank has, for all that anyone can know, just one. */
    const bool unplaced = unknown && !job->force &&
                          (projector_tells(projector, unknown) ||
                           setting_has(unknown, TRAIT_INSTALLATION)),
               other_installation =
                   above && setting_has(above, TRAIT_INSTALLATION) && !job->may_move_lens;
    /* The file's sections have these values for each mode, and the one in use is another by now. */
    if (unknown && setting_has(unknown, TRAIT_INSTALLATION) && job->may_move_lens &&
        snapshot_count_installations(restore->file))
        return false;
    if (((unplaced && !above && setting_has(unknown, TRAIT_BANK | TRAIT_INSTALLATION)) ||
         (other_installation && !projector_tells(projector, above))) &&
        is_in_use_already(pass, entry))
        return false;
    if (unplaced)
        note_failed(pass, entry,
                    phrase_of("left alone, because the file does not say under which %s it was "
                              "read (--force takes the one in use)",
                              setting_stored_name(unknown))
                        .text);
    else if (other_installation)
        note_failed(pass, entry, pass->other_installation.text);
    else if (restore->dry_run && (above || pass->section->place.depth))
        report(pass, RESTORED_MAY_WRITE, entry, "");
    else if (above)
        note_failed(pass, entry,
                    phrase_of("left alone, because %s did not take", above->name).text);
    else if (starts_with(entry->text, "raw:") &&
             restore->file->identity.model != projector->identity.model)
        note_failed(pass, entry, "raw data of another model");
    else
        return true;
    return false;
}

/* False only if the whole restore has to stop. */
static bool put(struct pass *pass, const struct entry *entry, const struct item *item)
{
    struct job *job = pass->job;
    const struct identity *identity = &job->projector->identity;
    struct value wanted;
    if (item->state == ITEM_UNREAD || item->unknown_selector) {
        note_failed(pass, entry,
                    item->state == ITEM_UNREAD
                        ? item->why.text
                        : phrase_of("%s cannot be read", item->unknown_selector->name).text);
        return true;
    }
    if (!spelling_parse(item->value.row, identity, entry->text, &wanted, job->error)) {
        note_failed(pass, entry, job->error->text);
        return true;
    }
    const struct account *account = account_find(job, &item->place, entry->setting);
    bool differs = !value_equal(account ? &account->home : &item->value, &wanted);
    if (pass->restore->dry_run) {
        if (differs) {
            report(pass, RESTORED_WOULD_WRITE, entry,
                   wanted.row->type == TYPE_TABLE ? "different"
                                                  : value_text(&item->value, identity).text);
            note_unmatched(pass, entry->setting);
        }
        return true;
    }
    job->progress->work =
        phrase_of("restoring %s%s", place_prefix(&item->place).text, entry->setting->name);
    enum place_result result = place_write(job, &item->place, &wanted, INTENT_FINAL);
    if (result == PLACE_REFUSED)
        note_failed(pass, entry, job->error->text);
    else if (result == PLACE_DONE && differs)
        report(pass, RESTORED_WRITTEN, entry, "");
    return result != PLACE_LOST;
}

/* What decides where the others live, or can make the projector change its mode. */
static bool goes_first(const struct setting *setting)
{
    return setting->is_selector || setting_precedes(setting, setting_named("picture-mode"));
}

/* Selecting it would move the lens, so it is only compared. False if the restore has to stop. */
static bool match_installation(struct pass *pass, const struct entry *entry)
{
    struct job *job = pass->job;
    struct item item = {entry->setting};
    enum place_result result = place_read_one(job, &pass->section->place, &item, HOW_SURELY);
    const struct phrase now = value_text(&item.value, &job->projector->identity);
    if (result == PLACE_DONE ? strcmp(now.text, entry->text) != 0 : !job->force) {
        pass->other_installation =
            result == PLACE_DONE
                ? phrase_of(LEFT_IN_INSTALLATION, entry->text, now.text, entry->text)
                : phrase_of(
                      "left alone, because it is of installation mode %s, and the one in use is "
                      "not told (--force writes it there)",
                      entry->text);
        note_unmatched(pass, entry->setting);
    }
    return result != PLACE_LOST;
}

static bool is_installation(const struct pass *pass, const struct entry *entry)
{
    return setting_has(entry->setting, TRAIT_INSTALLATION) &&
           setting_selects(entry->setting, &pass->job->projector->identity);
}

static bool put_selectors(struct pass *pass)
{
    const struct section *section = pass->section;
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        struct item item = {entry->setting};
        const bool installation = !entry->unread && is_installation(pass, entry),
                   selects = installation && pass->job->may_move_lens;
        if (installation && !selects && !match_installation(pass, entry))
            return false;
        if (!(is_wanted(entry) || selects) || !goes_first(entry->setting) ||
            !has_its_place(pass, entry))
            continue;
        /* One that is not told is selected by asking for it. */
        const bool untold = selects && !projector_tells(pass->job->projector, entry->setting);
        struct place request = section->place;
        if (untold)
            place_add(&request, entry->setting, entry->text);
        enum place_result result = place_read_one(pass->job, &request, &item, HOW_SURELY);
        progress_step(pass->job->progress);

        if (result != PLACE_DONE && untold)
            return false;
        if (result == PLACE_REFUSED)
            note_failed(pass, entry, pass->job->error->text);
        else if (result == PLACE_LOST || (!untold && !put(pass, entry, &item)))
            return false;
    }
    return true;
}

static bool put_values(struct pass *pass)
{
    const struct section *section = pass->section;
    struct item *items = allocate(section->count * sizeof *items);
    size_t count = 0;
    for (size_t i = 0; i < section->count; i++) {
        const struct entry *entry = &section->entries[i];
        if (!entry->unread && !setting_is_saved(entry->setting) && !is_installation(pass, entry))
            report(pass, RESTORED_NEVER, entry, "");
        else if (is_wanted(entry) && !goes_first(entry->setting) && has_its_place(pass, entry))
            items[count++].setting = entry->setting;
    }
    enum place_result result = place_read(pass->job, &section->place, items, count, HOW_SURELY);
    if (result == PLACE_REFUSED)
        report(pass, RESTORED_FAILED, NULL, pass->job->error->text);
    for (size_t i = 0; result == PLACE_DONE && i < count; i++)
        if (!put(pass, section_entry(section, items[i].setting), &items[i]))
            result = PLACE_LOST;
    free(items);
    return result != PLACE_LOST;
}

static bool restore_section(struct job *job, struct restore *restore, const struct section *section)
{
    struct pass pass = {job, restore, section};
    enum place_result result = PLACE_DONE;
    if (!section_has_values(section))
        return true;
    if (section->place.depth && !restore->dry_run) {
        struct item innermost = {section->place.steps[section->place.depth - 1].setting};
        result = place_read_one(job, &section->place, &innermost, HOW_SURELY);
    }
    if (result == PLACE_REFUSED)
        report(&pass, RESTORED_FAILED, NULL, job->error->text);
    return result == PLACE_DONE ? put_selectors(&pass) && put_values(&pass) : result != PLACE_LOST;
}

bool restore_run(struct job *job, struct restore *restore)
{
    const struct snapshot *file = restore->file;
    progress_plan(job->progress, snapshot_count(file, false), loop_now(job->projector->loop));
    /* A restore that lost the projector may have left it in a mode or a bank that it only visited.
     */
    if (!restore->dry_run &&
        !(put_back_record(job, true, &(size_t){0}) && capture_backup(job, "restore")))
        return false;
    /* The state in use comes last, so that the projector ends in the file's own picture mode. */
    for (size_t i = 1; i <= file->count; i++)
        if (!restore_section(job, restore, &file->sections[i % file->count]))
            return false;
    return true;
}
