#include "job/tables.h"

#include <stdlib.h>

enum place_result tables_read(struct job *job, unsigned how, struct tables *tables)
{
    for (size_t color = 0; color < COLORS; color++)
        tables->colors[color].setting = curve_setting(color);
    if (place_read(job, &(struct place){0}, tables->colors, COLORS, how) != PLACE_DONE)
        return PLACE_LOST;

    for (size_t color = 0; color < COLORS; color++) {
        const struct item *item = &tables->colors[color];
        if (!place_has_tables(&item->place, &job->projector->identity, job->error))
            return PLACE_REFUSED;
        if (item->state == ITEM_UNREAD || item->unknown_selector) {
            error_set(job->error,
                      projector_can_read(job->projector, item->setting) ? STATUS_SILENT
                                                                        : STATUS_UNSUPPORTED,
                      "%s cannot be read: %s",
                      item->unknown_selector ? item->unknown_selector->name : item->setting->name,
                      item->unknown_selector ? "no answer" : item->why.text);
            return PLACE_REFUSED;
        }
        curve_from_table(&tables->curve, color, &item->value);
    }
    return PLACE_DONE;
}

enum read_result tables_input_level(struct job *job, enum input_level *level)
{
    const struct setting *setting = setting_named("input-level");
    const struct identity *identity = &job->projector->identity;
    struct value value;
    enum read_result result =
        setting_is_offered(setting, identity)
            ? projector_read(job->projector, setting, HOW_SURELY, &value, job->error)
            : READ_ABSENT;
    if (result != READ_VALUE || !value_choice(&value, identity))
        return result == READ_LOST ? READ_LOST : READ_ABSENT;
    *level = value_is(&value, identity, "enhanced")      ? LEVEL_ENHANCED
             : value_is(&value, identity, "super-white") ? LEVEL_SUPER_WHITE
                                                         : LEVEL_STANDARD;
    return READ_VALUE;
}

enum place_result tables_write(struct job *job, const struct tables *tables,
                               const struct curve *curve)
{
    for (size_t color = 0; color < COLORS; color++) {
        const struct item *item = &tables->colors[color];
        struct value table = curve_to_table(curve, color, item->value.row);
        job->progress->work =
            phrase_of("writing the %s table (%zu of 3)", color_names[color], color + 1);
        const enum place_result result = place_write(job, &item->place, &table, INTENT_TENTATIVE);
        if (result != PLACE_DONE)
            return result;
        progress_step(job->progress);
    }
    return PLACE_DONE;
}
