#include "calibration/capture.h"

#include "calibration/access.h"

#include <stdlib.h>
#include <string.h>

enum { ATTEMPTS = 4 };

/* The settings that `under` selects, or with NULL all of them. The caller frees. */
static struct item *items_under(const struct identity *identity, const struct setting *under,
                                size_t *count)
{
    struct item *items = allocate(catalog_name_count * sizeof *items);
    *count = 0;
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        if (setting_is_saved(setting) && setting_is_offered(setting, identity) &&
            (!under || setting_depends_on(setting, under)))
            items[(*count)++].setting = setting;
    return items;
}

static void add_value(struct snapshot *snapshot, const struct place *place,
                      const struct value *value)
{
    struct entry entry = {value->row->first, spelling_of(value, &snapshot->identity)};
    snapshot_add(snapshot, place, &entry);
    free(entry.text);
}

static void add_items(struct snapshot *snapshot, const struct place *place, struct item *items,
                      size_t count)
{
    for (struct item *item = items; item < items + count; item++) {
        /* A bank that several modes share stands in the file once. */
        if (item->state == ITEM_KNOWN && place->depth &&
            snapshot_find(snapshot, &item->place, item->setting))
            continue;
        if (item->state != ITEM_UNREAD)
            add_value(snapshot, place, &item->value);
        else if (!(place->depth == 1 && setting_is_gamma_table(item->setting)))
            snapshot_add(snapshot, place,
                         &(struct entry){item->setting, item->why.text, .unread = true});
    }
}

/* Leaves `mode->row` NULL where there are no installation modes, or they are not told. */
static bool read_installation_mode(struct job *job, struct value *mode)
{
    const struct setting *setting = setting_named("lens-memory");
    enum read_result result =
        projector_can_read(job->projector, setting)
            ? projector_read(job->projector, setting, HOW_SURELY, mode, job->error)
            : READ_ABSENT;
    if (result != READ_VALUE)
        *mode = (struct value){0};
    return result != READ_LOST;
}

/* Mask and pixel values probably belong to the installation mode, so it is read around them. */
static bool capture_present(struct job *job, struct snapshot *snapshot, struct item *items,
                            size_t count)
{
    const struct place in_use = {0};
    struct value before, after;
    if (!read_installation_mode(job, &before) ||
        place_read(job, &in_use, items, count, HOW_UNNAMED) != PLACE_DONE ||
        !read_installation_mode(job, &after))
        return false;
    for (unsigned attempt = 0; !value_equal(&before, &after); attempt++) {
        if (attempt == ATTEMPTS)
            return fail(job->error, STATUS_UNEXPECTED, "the installation mode keeps changing");
        before = after;
        for (size_t i = 0; i < count; i++)
            if (setting_has(items[i].setting, TRAIT_INSTALLED) &&
                place_read_one(job, &in_use, &items[i], HOW_UNNAMED) == PLACE_LOST)
                return false;
        if (!read_installation_mode(job, &after))
            return false;
    }
    add_items(snapshot, &in_use, items, count);
    if (after.row)
        add_value(snapshot, &in_use, &after);
    return true;
}

/* Whether a selector's other values are worth a visit, and there is a way back from them. */
static bool has_other_stores(const struct job *job, const struct snapshot *snapshot,
                             const struct setting *selector)
{
    const struct section *present = &snapshot->sections[0];
    const struct entry *now = section_entry(present, selector);
    struct place above;
    const struct setting *unknown = snapshot_locate(snapshot, present, selector, &above);
    if (!now || now->unread || (unknown && projector_can_read(job->projector, unknown)))
        return false;
    /* Borrowed names are trusted only if the value in use is among them. */
    if (starts_with(now->text, "raw:") &&
        choice_scope(projector_row(job->projector, selector), &snapshot->identity) !=
            identity_set(&snapshot->identity))
        return false;
    for (size_t i = 0; i < present->count; i++)
        if (setting_depends_on(present->entries[i].setting, selector) &&
            (!present->entries[i].unread ||
             setting_presence(present->entries[i].setting, &snapshot->identity) == SUPPORTED))
            return true;
    return false;
}

struct tour {
    struct place *stops;
    size_t count;
};

static void plan_stops(struct job *job, const struct snapshot *snapshot,
                       const struct setting *selector, struct tour *tour)
{
    if (!has_other_stores(job, snapshot, selector))
        return;
    const struct section *present = &snapshot->sections[0];
    const struct setting *row = projector_row(job->projector, selector);
    size_t steps;
    free(items_under(&snapshot->identity, selector, &steps));
    for (const struct choice *choice = NULL;
         (choice = choice_after(row, &snapshot->identity, choice));) {
        struct value value = value_of_choice(row, choice);
        if (strcmp(choice->name, section_entry(present, selector)->text) == 0 ||
            value_choice(&value, &snapshot->identity) != choice ||
            (setting_has(selector, TRAIT_BANK) && !choice_is_custom(choice->name)))
            continue;
        tour->stops = grow(tour->stops, tour->count, sizeof *tour->stops);
        struct place *stop = &tour->stops[tour->count++];
        snapshot_locate(snapshot, present, selector, stop);
        place_add(stop, selector, choice->name);
        progress_plan(job->progress, steps, loop_now(job->projector->loop));
    }
}

/* Whether the item is in a bank that has a stop of its own. */
static bool has_own_stop(const struct item *item, const struct tour *tour)
{
    for (const struct place *stop = tour->stops; stop < tour->stops + tour->count; stop++) {
        if (!setting_has(stop->steps[stop->depth - 1].setting, TRAIT_BANK) ||
            item->place.depth < stop->depth)
            continue;
        const struct place bank = place_outer(&item->place, stop->depth);
        if (place_same_store(&bank, stop))
            return true;
    }
    return false;
}

static bool capture_stop(struct job *job, struct snapshot *snapshot, const struct tour *tour,
                         const struct place *stop)
{
    const struct setting *selector = stop->steps[stop->depth - 1].setting;
    size_t count;
    struct item *items = items_under(&snapshot->identity, selector, &count);
    job->progress->work = phrase_of("going to %s", place_text(stop).text);
    enum place_result result = place_read(job, stop, items, count, HOW_UNNAMED);
    for (size_t i = 0; result == PLACE_DONE && i < count; i++)
        if (setting_has(selector, TRAIT_BANK) || !has_own_stop(&items[i], tour))
            add_items(snapshot, stop, &items[i], 1);
    if (result != PLACE_DONE)
        snapshot_add(
            snapshot, stop,
            &(struct entry){selector, (char[]){"it could not be selected"}, .unread = true});
    free(items);
    return result != PLACE_LOST;
}

/* The modes come first. If the projector changes mode just as a bank is chosen, the choice lands in
 * that mode, and can be put right only if the mode has been read. */
static bool capture_elsewhere(struct job *job, struct snapshot *snapshot)
{
    struct tour tour = {0};
    bool ok = true;
    plan_stops(job, snapshot, setting_named("picture-mode"), &tour);
    for (const struct setting *selector = NULL; (selector = setting_after(selector));)
        if (setting_has(selector, TRAIT_BANK))
            plan_stops(job, snapshot, selector, &tour);
    for (size_t i = 0; ok && i < tour.count; i++)
        ok = capture_stop(job, snapshot, &tour, &tour.stops[i]);
    free(tour.stops);
    return ok;
}

bool capture(struct job *job, struct snapshot *snapshot, bool all_modes)
{
    struct projector *projector = job->projector;
    struct value value;
    snapshot_init(snapshot, &projector->identity);
    enum read_result firmware =
        projector_read(projector, setting_named("firmware"), HOW_SURELY, &value, job->error);
    if (firmware == READ_VALUE)
        snapshot->firmware = value_text(&value, &projector->identity);
    if (firmware == READ_LOST || projector_read(projector, setting_named("signal"), HOW_SURELY,
                                                &value, job->error) == READ_LOST)
        return false;
    size_t count;
    struct item *items = items_under(&projector->identity, NULL, &count);
    progress_plan(job->progress, count, loop_now(projector->loop));
    bool ok = capture_present(job, snapshot, items, count);
    free(items);
    job->holds_places = true;
    return ok && (!all_modes || capture_elsewhere(job, snapshot));
}

bool capture_backup(struct job *job, const char *stem)
{
    return capture(job, &job->backup, false) && job_save_backup(job, stem);
}
