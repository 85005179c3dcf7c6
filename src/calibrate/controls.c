#include "calibrate/controls.h"

enum place_result controls_add(struct job *job, const char *name, struct controls *controls)
{
    const size_t at = controls->count;
    struct item *item = &controls->items[at];
    *item = (struct item){setting_named(name)};
    if (!setting_is_offered(item->setting, &job->projector->identity))
        return PLACE_REFUSED;
    const enum place_result result = place_read_one(job, &(struct place){0}, item, HOW_UNNAMED);
    if (result != PLACE_DONE)
        return result;
    if (!value_number(&item->value, &controls->found.of[at]) ||
        !value_range(item->value.row, &controls->low.of[at], &controls->high.of[at]))
        return PLACE_REFUSED;
    controls->now.of[controls->count++] = controls->found.of[at];
    return PLACE_DONE;
}

enum place_result controls_add_colors(struct job *job, const char *family,
                                      struct controls *controls)
{
    const size_t before = controls->count;
    enum place_result result = PLACE_DONE;
    for (size_t color = 0; color < COLORS && result == PLACE_DONE; color++)
        result = controls_add(job, phrase_of("%s-%s", family, color_names[color]).text, controls);
    if (result != PLACE_DONE)
        controls->count = before;
    return result;
}

enum place_result controls_move(struct job *job, struct controls *controls, struct positions to)
{
    for (size_t i = 0; i < controls->count; i++) {
        const struct item *item = &controls->items[i];
        const struct value value = value_of_number(item->value.row, to.of[i]);
        const enum place_result result =
            to.of[i] == controls->now.of[i]
                ? PLACE_DONE
                : place_write(job, &item->place, &value, INTENT_TENTATIVE);
        if (result != PLACE_DONE)
            return result;
        controls->now.of[i] = to.of[i];
    }
    return PLACE_DONE;
}
