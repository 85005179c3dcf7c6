/* The readings: what is believed about each setting, and what makes it doubtful. */
#include "projector/inside.h"

#include "catalog/rule.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void projector_init(struct projector *projector, struct loop *loop, struct session *session,
                    const struct identity *given)
{
    *projector = (struct projector){.loop = loop,
                                    .session = session,
                                    .identity = *given,
                                    .remote_code = REMOTE_CODE_A,
                                    .knowledge = allocate(sizeof(struct knowledge))};
    projector->presses = allocate(catalog_key_count * sizeof *projector->presses);
    projector->knowledge->model_given = given->acquaintance != MODEL_ANY;
    projector->knowledge->records = allocate(catalog_setting_count * sizeof(struct record));
}

void projector_release(struct projector *projector)
{
    free(projector->presses);
    free(projector->knowledge->records);
    free(projector->knowledge->unanswered.items);
    free(projector->knowledge);
}

void projector_forget(struct projector *projector)
{
    struct knowledge *knowledge = projector->knowledge;
    memset(knowledge->records, 0, catalog_setting_count * sizeof *knowledge->records);
    free(knowledge->unanswered.items);
    projector->takeovers++;
    *knowledge = (struct knowledge){.records = knowledge->records,
                                    .watcher = knowledge->watcher,
                                    .model_given = knowledge->model_given,
                                    .first_answered_at = knowledge->first_answered_at};
    projector->lens = (struct lens_count){0};
}

void projector_watch(struct projector *projector, struct task *watcher)
{
    projector->knowledge->watcher = watcher;
}

struct record *record_of(const struct projector *projector, const struct setting *setting)
{
    return &projector->knowledge->records[setting->first - catalog_settings];
}

const struct reading *projector_reading(const struct projector *projector,
                                        const struct setting *setting)
{
    return &record_of(projector, setting)->reading;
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
    const struct setting *settled = record_of(projector, setting)->settled;
    return settled ? settled : setting_row(setting, &projector->identity);
}

bool projector_can_read(const struct projector *projector, const struct setting *setting)
{
    return record_of(projector, setting)->settled ||
           setting_support(setting, &projector->identity, ACCESS_READ) == SUPPORTED;
}

bool projector_tells(const struct projector *projector, const struct setting *selector)
{
    const struct record *record = record_of(projector, selector);
    return projector_can_read(projector, selector) &&
           !(setting_has(selector, TRAIT_INSTALLATION) && record->silences > 1 &&
             !record->answered_at);
}

const char *projector_awaits_firmware(const struct projector *projector,
                                      const struct setting *setting)
{
    const char *needed = rule_value(RULE_FROM_FIRMWARE, setting->name, &projector->identity);
    int version =
        needed
            ? firmware_version(&projector_reading(projector, setting_named("firmware"))->value.data)
            : 0;
    return version && version < lround(strtod(needed, NULL) * 100) ? needed : NULL;
}

static void doubt_one(struct reading *reading)
{
    if (reading->certainty == VALUE_CONFIRMED)
        reading->certainty = VALUE_STALE;
    else if (reading->certainty == VALUE_SENT)
        reading->certainty = VALUE_UNKNOWN;
}

/* The projector keeps a picture mode for each input and each kind of content. */
static bool tells_of_a_new_source(const struct setting *setting)
{
    return has_word("power signal input content-type source hdr", setting->name);
}

/* What follows when `changed` has a new value. */
static void ripple(struct projector *projector, const struct setting *changed)
{
    bool power = setting_is(changed, "power"), source = tells_of_a_new_source(changed);
    /* From z1 on, a lens memory is a whole installation mode. */
    bool memory = setting_is(changed, "lens-memory"), mode = setting_is(changed, "picture-mode");
    const struct setting *also_set = setting_also_set(changed, &projector->identity);
    if (mode)
        memset(projector->presses, 0, catalog_key_count * sizeof *projector->presses);
    if (!power && !source && !memory && !also_set && !changed->is_selector)
        return;
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *other = &catalog_settings[i];
        struct record *record = &projector->knowledge->records[i];
        if (other == changed->first || (!record->reading.certainty && !record->silences))
            continue;
        /* A picture mode that nobody chose may be the only sign of a new signal. */
        bool follows = setting_depends_on(other, changed) || other == also_set ||
                       (mode && setting_has(other, TRAIT_SIGNAL));
        if ((source || mode || follows) && !setting_has(other, TRAIT_INSTALLATION))
            record->silences = 0;
        if (power && !setting_is(other, "model"))
            record->reading.certainty = VALUE_UNKNOWN;
        else if (follows || ((source || memory) && !setting_has(other, TRAIT_BASIC)))
            doubt_one(&record->reading);
    }
}

void projector_learn(struct projector *projector, const struct value *value,
                     enum certainty certainty)
{
    struct record *record = record_of(projector, value->row);
    struct reading *reading = &record->reading;
    bool differs = !value_equal(&reading->value, value);
    bool picture_returns =
        certainty == VALUE_CONFIRMED && record->silences && setting_is(value->row, "picture-mode");
    if ((differs && reading->value.row) || picture_returns)
        ripple(projector, value->row);
    if (differs || reading->certainty != certainty)
        task_poke(projector->knowledge->watcher);
    if (differs && reading->value.row)
        reading->changed_at = ++projector->changes;
    reading->value = *value;
    reading->certainty = certainty;
    if (certainty != VALUE_CONFIRMED)
        return;
    record->silences = 0;
    record->answered_at = loop_now(projector->loop);
    if (picture_returns)
        projector->knowledge->picture_is_mute = false;
}

void projector_note_silence(struct projector *projector, const struct setting *setting)
{
    struct record *record = record_of(projector, setting);
    enum certainty before = record->reading.certainty;
    /* Much goes unanswered while the signal changes, so this may be the only sign of that. */
    if (before == VALUE_CONFIRMED && (setting->is_selector || tells_of_a_new_source(setting)) &&
        !setting_has(setting, TRAIT_BASIC))
        ripple(projector, setting);
    record->silences++;
    if (before != VALUE_SENT)
        record->reading.certainty = record->silences == 1 && before ? VALUE_STALE : VALUE_UNKNOWN;
    if (record->reading.certainty != before)
        task_poke(projector->knowledge->watcher);
}

void projector_doubt(struct projector *projector, const struct setting *setting)
{
    if (setting) {
        doubt_one(&record_of(projector, setting)->reading);
        if (!setting_is(setting, "power")) /* nothing follows until it is seen to have changed */
            ripple(projector, setting);
    }
    for (size_t i = 0; !setting && i < catalog_setting_count; i++)
        doubt_one(&projector->knowledge->records[i].reading);
    task_poke(projector->knowledge->watcher);
}

enum exchange_result projector_exchange(struct projector *projector, const struct request *request,
                                        struct answer *answer, struct error *error)
{
    enum health before = session_status(projector->session)->health;
    enum exchange_result result = session_exchange(projector->session, request, answer, error);
    if (session_status(projector->session)->health != before) {
        if (session_is_lost(projector->session))
            projector_doubt(projector, NULL);
        task_poke(projector->knowledge->watcher);
    }
    if (result == EXCHANGE_ANSWERED && !projector->knowledge->first_answered_at)
        projector->knowledge->first_answered_at = session_status(projector->session)->reconnects;
    if (result == EXCHANGE_ANSWERED && request->expect == EXPECT_ACK)
        projector->knowledge->last_ack = answer->took;
    return result;
}
