#include "projector/write.h"

#include <string.h>

/* A projector may ack a moment before it reports the new value. */
#define SETTLING_TIME MS(200)

bool write_check(const struct identity *identity, const struct setting *setting, const char *typed,
                 unsigned how, struct value *value, struct error *error)
{
    if (!setting->writable)
        return fail_usage(error, "%s can only be read", setting->name);
    if (setting_support(setting, identity, ACCESS_WRITE) == UNSUPPORTED && !(how & HOW_FORCE))
        return fail_lacking(identity, setting->name, error);
    bool parsed =
        value_parse(setting_row(setting, identity), identity, typed, how & HOW_FORCE, value, error);
    struct error other;
    for (const struct setting *row = setting; row && !parsed; row = setting_next_row(row))
        parsed = row_support(row, identity, ACCESS_WRITE) == UNVERIFIED &&
                 value_parse(row, identity, typed, how & HOW_FORCE, value, &other);
    if (!parsed)
        return false;
    const struct choice *choice = value_choice(value, identity);
    return !choice || choice_is_writable(value->row, choice) ||
           fail_usage(error, "%s %s is a state that can only be read", setting->name, choice->name);
}

const struct setting *write_row(struct projector *projector, const struct setting *setting,
                                unsigned how, struct error *error)
{
    const struct identity *identity = &projector->identity;
    const struct reading *reading = projector_reading(projector, setting);
    if (how & HOW_FORCE || !setting->readable ||
        setting_support(setting, identity, ACCESS_WRITE) == SUPPORTED)
        return projector_row(projector, setting);

    struct value now = reading->value;
    if (!reading->settled && !projector_read(projector, setting, how & HOW_BRIEFLY, &now, error)) {
        if (error->status == STATUS_UNSUPPORTED && reading->silent)
            error_append(error, " (--force sends it anyway)");
        return NULL;
    }
    if (setting->type == TYPE_CHOICE && choice_scope(now.row, identity) != identity_set(identity) &&
        !value_choice(&now, identity)) {
        error_set(error, STATUS_UNSUPPORTED,
                  "the values of %s on the %s are not known; it reads %s (\"raw\" sends any frame)",
                  setting->name, identity_label(identity).text, value_text(&now, identity).text);
        return NULL;
    }
    return now.row;
}

static bool is_off(const struct projector *projector)
{
    const struct reading *power = projector_reading(projector, setting_named("power"));
    return power->certainty == VALUE_CONFIRMED && !projector_is(projector, "power", "on");
}

bool write_once(struct projector *projector, const struct request *request, const char *what,
                struct error *error)
{
    struct request hurried = *request;
    struct answer answer;
    hurried.brief =
        is_off(projector); /* so that keys pressed in standby do not hold up "power on" */
    if (projector_exchange(projector, &hurried, &answer, error))
        return true;
    struct error cause;
    if (!answer.sent)
        return false;
    if (!projector_gave_up(projector, error) && !projector_require_on(projector, &cause) &&
        !projector_gave_up(projector, &cause))
        return fail(error, STATUS_SILENT, "no answer to %s: %s", what, cause.text);
    return fail(error, error->status,
                "%s was sent once and not acked, so its outcome is unknown (%s)", what,
                error->text);
}

bool write_key(struct projector *projector, const struct key *key, struct error *error)
{
    const struct request request = {.frame = frame_key(projector->remote_code, key->code)};
    const char *suffix;
    const struct setting *changed = key_setting(key, &suffix);
    bool pressed = write_once(projector, &request, key->name, error);
    if (changed)
        projector_doubt(projector, changed);
    if (pressed && (starts_with(key->name, "lens-memory") || strcmp(key->name, "lens-center") == 0))
        projector->lens = (struct lens_count){.by_keys = projector->lens.by_keys};
    for (size_t i = 0; pressed && i < COUNT_OF(lens_directions); i++)
        if (strcmp(lens_directions[i].key, key->name) == 0)
            projector->lens.steps[lens_directions[i].axis] += lens_directions[i].sign;
    return pressed;
}

static bool took(const struct projector *projector, const struct value *wanted,
                 const struct value *now)
{
    const struct identity *identity = &projector->identity;
    if (!setting_is(wanted->row, "power"))
        return value_equal(wanted, now);
    return value_equal(wanted, now) ||
           value_is(now, identity, value_is(wanted, identity, "on") ? "warming" : "cooling");
}

static bool fail_not_taken(struct projector *projector, const struct value *wanted,
                           const struct value *now, struct error *error)
{
    const struct identity *identity = &projector->identity;
    const struct setting *row = wanted->row;
    struct value mode;
    struct error ignored;
    int low, high, number;
    if (row->type == TYPE_TABLE)
        return fail(error, STATUS_UNEXPECTED, "%s was acked, but reads back differently",
                    row->name);
    error_set(error, STATUS_UNEXPECTED, "%s %s was not applied: it reads back as %s", row->name,
              value_text(wanted, identity).text, value_text(now, identity).text);
    if (value_number(wanted, &number) && value_range(row, &low, &high) &&
        (number < low || number > high)) {
        error_append(error, "; the usual range is %d to %d", low, high);
    } else if (setting_has(row, TRAIT_CUSTOM)) {
        error_append(error, "; it takes effect only while %s is a custom one", row->selector);
    } else if (setting_is(row, "color-profile") &&
               projector_recall(projector, setting_named("picture-mode"), &mode, &ignored)) {
        struct phrase name = value_text(&mode, identity);
        const char *profiles = profiles_of_mode(identity, name.text);
        if (profiles)
            error_append(error, "; picture-mode %s has: %s", name.text, profiles);
    }
    return false;
}

static bool read_back(struct projector *projector, const struct value *wanted, struct value *now,
                      struct error *error)
{
    const struct setting *setting = setting_first_row(wanted->row);
    bool forced = setting_support(setting, &projector->identity, ACCESS_READ) == UNSUPPORTED;
    unsigned how = HOW_BRIEFLY | (forced ? HOW_FORCE : 0);
    if (!projector_read(projector, setting, how, now, error))
        return false;
    if (took(projector, wanted, now) || wanted->row->type == TYPE_TABLE)
        return true;
    if (!task_sleep(projector->loop, SETTLING_TIME))
        return fail_cancelled(error);
    return projector_read(projector, setting, how, now, error);
}

/* Refuses what the present state would ignore. `request` is made brief if nothing is to change. */
static bool check_power(struct projector *projector, const struct value *wanted,
                        struct request *request, struct error *error)
{
    const struct identity *identity = &projector->identity;
    struct value now;
    if (!projector_read(projector, wanted->row, HOW_FIRMLY, &now, error))
        return false;
    request->brief = took(projector, wanted, &now);
    if (request->brief)
        return true;
    if (value_is(&now, identity, "cooling"))
        return fail(error, STATUS_UNEXPECTED,
                    "the projector is cooling, and ignores power on until it is in standby");
    if (value_is(&now, identity, "warming"))
        return fail(error, STATUS_UNEXPECTED,
                    "the projector is warming up, and ignores standby until it is on");
    return true;
}

static void note_written(struct projector *projector, const struct value *value)
{
    if (setting_is(value->row, "lens-memory"))
        projector->lens = (struct lens_count){.by_keys = projector->lens.by_keys};
}

/* Finds out by asking what became of a write that was sent and not acked. */
static bool recover(struct projector *projector, const struct request *request,
                    const struct value *value, bool broke, struct error *error)
{
    const struct setting *row = value->row;
    struct value now;
    struct answer answer;
    struct error cause;
    if (error->status == STATUS_CANCELLED)
        return fail(error, STATUS_CANCELLED, "cancelled, but %s was already sent", row->name);
    if (row->readable && read_back(projector, value, &now, &cause) && took(projector, value, &now))
        return true;
    /* Never a table: each write wears the EEPROM. */
    if (broke && !request->table && projector_exchange(projector, request, &answer, error))
        return true;
    return projector_explain_silence(projector, phrase_of("set %s", row->name).text, error);
}

static bool send_value(struct projector *projector, const struct request *request,
                       const struct value *value, struct error *error)
{
    struct answer answer;
    bool acked = projector_exchange(projector, request, &answer, error);
    /* With the menu open, the first try at a table only closes the menu. Nothing was written. */
    if (!acked && !answer.sent && request->table && !projector_gave_up(projector, error))
        acked = projector_exchange(projector, request, &answer, error);
    if (answer.sent)
        projector_doubt(projector, setting_first_row(value->row));
    if (acked)
        return true;
    return answer.sent ? recover(projector, request, value, answer.broke, error)
                       : projector_explain_silence(projector, value->row->name, error);
}

bool write_value(struct projector *projector, const struct value *value, struct error *error)
{
    const struct setting *row = value->row;
    const struct choice *choice = value_choice(value, &projector->identity);
    bool table = row->type == TYPE_TABLE, power = setting_is(row, "power");
    struct request request = {frame_build(HEADER_OPERATION, row->code, table ? NULL : &value->data),
                              .table = table ? &value->data : NULL, .slow = row->slow,
                              .brief = !power && !row->slow && is_off(projector)};
    /* Better to learn of standby now than at the end of a long wait. */
    if (row->slow && !projector_require_on(projector, error))
        return false;
    if (power && !check_power(projector, value, &request, error))
        return false;
    if (setting_has(row, TRAIT_ONCE) || row->type == TYPE_ACTION ||
        (choice && choice_is_relative(choice))) {
        projector_doubt(projector, setting_first_row(row));
        return write_once(projector, &request, row->name, error);
    }
    if (!send_value(projector, &request, value, error))
        return false;
    note_written(projector, value);

    struct value now;
    if (row->readable && projector->superseded != setting_first_row(row)) {
        if (read_back(projector, value, &now, error))
            return took(projector, value, &now) || fail_not_taken(projector, value, &now, error);
        if (table || error->status == STATUS_CANCELLED) {
            error_prefix(error, "%s was written, but not read back: ", row->name);
            return false;
        }
    }
    projector_learn(projector, value, VALUE_SENT);
    return true;
}

bool write_spelled(struct projector *projector, const struct setting *setting, const char *text,
                   struct error *error)
{
    struct value value;
    /* Raw data was read from the projector, so it needs no table of values. */
    const struct setting *row = starts_with(text, "raw:")
                                    ? projector_row(projector, setting)
                                    : write_row(projector, setting, HOW_BRIEFLY, error);
    return row && spelling_parse(row, &projector->identity, text, &value, error) &&
           write_value(projector, &value, error);
}
