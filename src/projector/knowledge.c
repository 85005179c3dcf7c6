/* The readings: what is believed about each setting, and what makes it doubtful. */
#include "projector/projector.h"

#include <stdlib.h>

void projector_init(struct projector *projector, struct loop *loop, struct session *session,
                    const struct identity *given)
{
    *projector = (struct projector){
        .loop = loop,
        .session = session,
        .identity = *given,
        .model_given = given->acquaintance != MODEL_ANY,
        .remote_code = REMOTE_CODE_A,
        .readings = allocate(catalog_setting_count * sizeof(struct reading)),
    };
}

void projector_release(struct projector *projector)
{
    free(projector->readings);
}

struct reading *projector_reading(const struct projector *projector, const struct setting *setting)
{
    return &projector->readings[setting_first_row(setting) - catalog_settings];
}

bool projector_is(const struct projector *projector, const char *name, const char *value)
{
    const struct reading *reading = projector_reading(projector, setting_named(name));
    return reading->certainty == VALUE_CONFIRMED &&
           value_is(&reading->value, &projector->identity, value);
}

const struct setting *projector_row(const struct projector *projector,
                                    const struct setting *setting)
{
    const struct setting *settled = projector_reading(projector, setting)->settled;
    return settled ? settled : setting_row(setting, &projector->identity);
}

bool projector_can_read(const struct projector *projector, const struct setting *setting)
{
    return projector_reading(projector, setting)->settled ||
           setting_support(setting, &projector->identity, ACCESS_READ) == SUPPORTED;
}

static void doubt_one(struct reading *reading)
{
    if (reading->certainty == VALUE_CONFIRMED)
        reading->certainty = VALUE_STALE;
    else if (reading->certainty == VALUE_SENT)
        reading->certainty = VALUE_UNKNOWN;
}

/* What follows when `changed` has a new value. */
static void ripple(struct projector *projector, const struct setting *changed)
{
    bool power = setting_is(changed, "power");
    /* The projector keeps a picture mode for each input and each kind of content. */
    bool source = power || setting_is(changed, "signal") || setting_is(changed, "input") ||
                  setting_is(changed, "content-type");
    /* From z1 on, a lens memory is a whole installation mode. */
    bool memory = setting_is(changed, "lens-memory");
    bool wakes = source || setting_is(changed, "picture-mode");
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *other = &catalog_settings[i];
        struct reading *reading = &projector->readings[i];
        if (other == setting_first_row(changed) || (!reading->certainty && !reading->silent))
            continue;
        bool selected = setting_depends_on(other, changed);
        if (wakes || selected)
            reading->silent = false;
        if (power && !setting_is(other, "model"))
            reading->certainty = VALUE_UNKNOWN;
        else if (selected || ((source || memory) && !setting_has(other, TRAIT_BASIC)))
            doubt_one(reading);
    }
}

void projector_learn(struct projector *projector, const struct value *value,
                     enum certainty certainty)
{
    struct reading *reading = projector_reading(projector, value->row);
    bool differs = !value_equal(&reading->value, value);
    if (differs && reading->value.row)
        ripple(projector, value->row);
    if (differs || reading->certainty != certainty)
        task_poke(projector->watcher);
    reading->value = *value;
    reading->certainty = certainty;
    if (certainty == VALUE_CONFIRMED)
        reading->silent = false;
}

void projector_doubt(struct projector *projector, const struct setting *setting)
{
    if (setting) {
        doubt_one(projector_reading(projector, setting));
        if (!setting_is(setting, "power")) /* nothing follows until it is seen to have changed */
            ripple(projector, setting);
    }
    for (size_t i = 0; !setting && i < catalog_setting_count; i++)
        doubt_one(&projector->readings[i]);
    task_poke(projector->watcher);
}
