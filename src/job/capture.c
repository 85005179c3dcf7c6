#include "job/capture.h"

#include <stdlib.h>
#include <string.h>

/* The settings that `under` selects, or with NULL all of them. The caller frees. */
static struct item *items_under(const struct identity *identity, const struct setting *under,
                                size_t *count)
{
    struct item *items = allocate(catalog_name_count * sizeof *items);
    *count = 0;
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        if ((setting_is_saved(setting) || setting_selects(setting, identity)) &&
            setting_is_offered(setting, identity) && (!under || setting_depends_on(setting, under)))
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

/* If what was remembered as unanswered turns out to be wrong, what it passed over is read after
 * all. */
static enum place_result read_items(struct job *job, const struct place *place, struct item *items,
                                    size_t count)
{
    const unsigned voided = job->projector->memory_voided;
    enum place_result result = place_read(job, place, items, count, HOW_UNNAMED);
    return result == PLACE_DONE && job->projector->memory_voided != voided
               ? place_read(job, place, items, count, HOW_UNNAMED)
               : result;
}

/* Whether a selector's other values are worth a visit, and there is a way back from them. */
static bool has_other_stores(const struct job *job, const struct snapshot *snapshot,
                             const struct setting *selector)
{
    const struct section *present = &snapshot->sections[0];
    const struct entry *now = section_entry(present, selector);
    struct place above;
    const struct setting *unknown = snapshot_locate(snapshot, present, selector, &above);
    if (now && setting_has(selector, TRAIT_INSTALLATION) &&
        !projector_tells(job->projector, selector))
        return true; /* job_begin has seen to it that this is wanted */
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
    struct deferred {
        const struct place *stop;
        struct item item;
    } * deferred; /* read in a picture mode, but of a bank that has a stop of its own */
    size_t deferred_count;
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

static bool capture_stop(struct job *job, struct snapshot *snapshot, struct tour *tour,
                         const struct place *stop)
{
    const struct setting *selector = stop->steps[stop->depth - 1].setting;
    size_t count;
    struct item *items = items_under(&snapshot->identity, selector, &count);
    job->progress->work = phrase_of("going to %s", place_text(stop).text);
    enum place_result result = read_items(job, stop, items, count);
    for (size_t i = 0; result == PLACE_DONE && i < count; i++) {
        if (setting_has(selector, TRAIT_BANK) || !has_own_stop(&items[i], tour)) {
            add_items(snapshot, stop, &items[i], 1);
            continue;
        }
        tour->deferred = grow(tour->deferred, tour->deferred_count, sizeof *tour->deferred);
        tour->deferred[tour->deferred_count++] = (struct deferred){stop, items[i]};
    }
    if (result != PLACE_DONE)
        snapshot_add(
            snapshot, stop,
            &(struct entry){selector, (char[]){"it could not be selected"}, .unread = true});
    free(items);
    return result != PLACE_LOST;
}

/* The modes come first. If the projector changes mode just as a bank is chosen, the choice lands in
 * that mode, and can be put right only if the mode has been read. */
static bool capture_elsewhere(struct job *job, struct snapshot *snapshot, struct extent extent)
{
    struct tour tour = {0};
    bool ok = true;
    if (extent.all_modes)
        plan_stops(job, snapshot, setting_named("picture-mode"), &tour);
    for (const struct setting *selector = NULL; (selector = setting_after(selector));)
        if (extent.all_modes && setting_has(selector, TRAIT_BANK))
            plan_stops(job, snapshot, selector, &tour);

    if (extent.installations)
        plan_stops(job, snapshot, setting_named("lens-memory"), &tour);
    for (size_t i = 0; ok && i < tour.count; i++)
        ok = capture_stop(job, snapshot, &tour, &tour.stops[i]);
    /* A bank that cannot be selected from the mode in use stands under a mode that has it. */
    for (size_t i = 0; i < tour.deferred_count; i++) {
        struct item *item = &tour.deferred[i].item;
        if (item->state != ITEM_UNREAD && !snapshot_find(snapshot, &item->place, item->setting))
            add_items(snapshot, tour.deferred[i].stop, item, 1);
    }
    free(tour.deferred);
    free(tour.stops);
    return ok;
}

bool capture(struct job *job, struct snapshot *snapshot, struct extent extent)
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
    const struct setting *hours = setting_named("light-hours");
    if (projector_can_read(projector, hours) &&
        projector_read(projector, hours, HOW_ONCE, &value, job->error) == READ_VALUE)
        snapshot->light_hours = value_text(&value, &projector->identity);
    size_t count;
    struct item *items = items_under(&projector->identity, NULL, &count);
    progress_plan(job->progress, count, loop_now(projector->loop));
    const struct place in_use = {0};
    bool ok = read_items(job, &in_use, items, count) == PLACE_DONE;
    if (ok)
        add_items(snapshot, &in_use, items, count);
    free(items);

    return ok && capture_elsewhere(job, snapshot, extent);
}

bool back_up_items(struct job *job, const char *stem, const struct item *items, size_t count)
{
    snapshot_init(&job->backup, &job->projector->identity);
    for (const struct item *item = items; item < items + count; item++) {
        if (item->state != ITEM_UNREAD && !item->unknown_selector)
            add_value(&job->backup, &item->place, &item->value);
        if (item->installation_unknown)
            snapshot_add(&job->backup, &item->place,
                         &(struct entry){setting_named("lens-memory"), (char[]){"no answer"},
                                         .unread = true});
    }
    return job_save_backup(job, stem);
}

bool capture_backup(struct job *job, const char *stem)
{
    return capture(job, &job->backup, (struct extent){0}) && job_save_backup(job, stem);
}
