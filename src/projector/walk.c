#include "projector/walk.h"

#include "projector/write.h"

#include <stdlib.h>
#include <string.h>

static void add_value(struct place *place, const struct value *value,
                      const struct identity *identity)
{
    char *text = spelling_of(value, identity);
    place_add(place, setting_first_row(value->row), text);
    free(text);
}

bool place_in_use(struct projector *projector, const struct setting *setting, struct place *place,
                  struct error *error)
{
    const struct setting *chain[PLACE_DEPTH];
    size_t count = 0;
    while (count < PLACE_DEPTH && (setting = setting_selector(setting, &projector->identity)))
        chain[count++] = setting;
    *place = (struct place){0};
    while (count--) {
        struct value value;
        if (projector_recall(projector, chain[count], &value, error))
            add_value(place, &value, &projector->identity);
        else if (projector_gave_up(projector, error))
            return false;
    }
    return true;
}

/* Selects `step` unless it is selected. `was`, if given, gets what was. */
static bool select_step(struct projector *projector, const struct selection *step,
                        struct place *was, struct error *error)
{
    struct value now, wanted;
    if (!projector_read(projector, step->setting, HOW_BRIEFLY, &now, error)) {
        if (!projector_gave_up(projector, error))
            error_prefix(error, "%s cannot be read: ", step->setting->name);
        return false;
    }
    if (was)
        add_value(was, &now, &projector->identity);
    if (!spelling_parse(now.row, &projector->identity, step->text, &wanted, error))
        return false;
    if (value_equal(&now, &wanted))
        return true;
    if (!write_value(projector, &wanted, error))
        return false;
    /* What follows would go to the wrong place if this had not taken. */
    return projector_reading(projector, step->setting)->certainty == VALUE_CONFIRMED ||
           fail(error, STATUS_UNEXPECTED, "%s %s could not be confirmed", step->setting->name,
                step->text);
}

static bool back_out(struct walk *walk, size_t depth, struct error *error)
{
    for (; walk->home.depth > depth; walk->at.depth = --walk->home.depth) {
        const struct selection *home = &walk->home.steps[walk->home.depth - 1];
        if (!select_step(walk->projector, home, NULL, error)) {
            error_prefix(error, "could not return to %s %s: ", home->setting->name, home->text);
            return false;
        }
    }
    return true;
}

bool walk_to(struct walk *walk, const struct place *place, struct error *error)
{
    size_t shared = place_shared(&walk->at, place);
    /* From one picture mode to the next there is no need to go home in between. */
    bool sideways = shared < walk->home.depth && shared < place->depth &&
                    walk->home.steps[shared].setting == place->steps[shared].setting;
    if (!back_out(walk, shared + sideways, error))
        return false;
    for (size_t i = shared; i < place->depth; i++) {
        walk->at.depth = i;
        if (!select_step(walk->projector, &place->steps[i],
                         walk->home.depth > i ? NULL : &walk->home, error))
            return false;
        place_add(&walk->at, place->steps[i].setting, place->steps[i].text);
    }
    return true;
}

bool walk_home(struct walk *walk, bool ok, struct error *error)
{
    struct error trouble;
    task_shield(walk->projector->loop);
    bool home = back_out(walk, 0, &trouble);
    task_unshield(walk->projector->loop);
    if (!home && ok)
        *error = trouble;
    else if (!home)
        error_append(error, "; and %s", trouble.text);
    return ok && home;
}
