#include "projector/inside.h"

#include <string.h>

/* A projector may ack a moment before it reports the new value. */
#define SETTLING_TIME MS(200)
#define POWER_PAUSE SECONDS(1)

/* An X30 has taken power on only at the third sending. */
enum { SENDINGS = 3, SLOW_SENDINGS = 2, POWER_SENDINGS = 5 };

bool write_succeeded(enum write_result result)
{
    return result == WRITE_CONFIRMED || result == WRITE_SENT || result == WRITE_UNCHECKED;
}

void write_supersede(struct projector *projector, const struct setting *setting)
{
    projector->knowledge->superseded = setting;
}

usec write_take_ack_time(struct projector *projector)
{
    usec took = projector->knowledge->last_ack;
    projector->knowledge->last_ack = 0;
    return took;
}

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

enum read_result write_row(struct projector *projector, const struct setting *setting, unsigned how,
                           const struct setting **row, struct error *error)
{
    const struct identity *identity = &projector->identity;
    const struct record *record = record_of(projector, setting);
    *row = projector_row(projector, setting);
    if (how & HOW_FORCE)
        return READ_VALUE;
    if (!setting->readable || setting_support(setting, identity, ACCESS_WRITE) == SUPPORTED)
        return projector_check_firmware(projector, setting, error);
    struct value now = record->reading.value;
    enum read_result result =
        record->settled ? READ_VALUE : projector_read(projector, setting, HOW_SURELY, &now, error);
    if (result == READ_ABSENT && record->silences)
        error_append(error, " (--force sends it anyway)");
    if (result != READ_VALUE)
        return result;
    *row = now.row;
    if (setting->type != TYPE_CHOICE || choice_scope(now.row, identity) == identity_set(identity) ||
        value_is_known(&now, identity))
        return READ_VALUE;
    error_set(error, STATUS_UNSUPPORTED,
              "the values of %s on the %s are not known; it reads %s (\"raw\" sends any frame)",
              setting->name, identity_label(identity).text, value_text(&now, identity).text);
    return READ_ABSENT;
}

static bool is_off(const struct projector *projector)
{
    const struct reading *power = projector_reading(projector, setting_named("power"));
    return power->certainty == VALUE_CONFIRMED && !projector_is(projector, "power", "on");
}

enum write_result write_once(struct projector *projector, const struct request *request,
                             const char *what, struct error *error)
{
    struct request hurried = *request;
    struct answer answer;
    struct error cause;
    /* So that keys pressed in standby do not hold up "power on". */
    hurried.silence_likely = is_off(projector);
    enum exchange_result result = projector_exchange(projector, &hurried, &answer, error);
    if (result == EXCHANGE_ANSWERED)
        return WRITE_SENT;
    if (!answer.sent)
        return WRITE_LOST;
    if (result == EXCHANGE_UNANSWERED && !projector_require_on(projector, &cause)) {
        if (is_off(projector)) {
            error_set(error, STATUS_SILENT, "no answer to %s: %s", what, cause.text);
            return WRITE_LOST;
        }
        *error = cause;
    }
    error_set(error, error->status,
              "%s was sent once and not acked, so its outcome is unknown (%s)", what, error->text);
    return result == EXCHANGE_LOST || session_is_lost(projector->session) ? WRITE_LOST
                                                                          : WRITE_REFUSED;
}

bool write_frame(struct projector *projector, const struct request *request,
                 const struct setting *subject, struct error *error)
{
    if (request->slow && !projector_require_on(projector, error))
        return false;
    bool acked = write_once(projector, request, "that frame", error) == WRITE_SENT;
    projector_doubt(projector, subject);
    return acked;
}

bool write_key(struct projector *projector, const struct key *key, struct error *error)
{
    const struct request request = {.frame = frame_key(projector->remote_code, key->code)};
    const char *suffix;
    const struct setting *changed = key_setting(key, &suffix);
    bool pressed = write_once(projector, &request, key->name, error) == WRITE_SENT;
    if (changed)
        projector_doubt(projector, changed);
    projector->presses[key - catalog_keys] += pressed;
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

static void explain_not_taken(struct projector *projector, const struct value *wanted,
                              const struct value *now, struct error *error)
{
    const struct identity *identity = &projector->identity;
    const struct setting *row = wanted->row;
    struct value mode;
    struct error ignored;
    int low, high, number;
    if (row->type == TYPE_TABLE) {
        error_set(error, STATUS_UNEXPECTED, "%s was acked, but reads back differently", row->name);
        return;
    }
    error_set(error, STATUS_UNEXPECTED, "%s %s was not applied: it reads back as %s", row->name,
              value_text(wanted, identity).text, value_text(now, identity).text);
    if (value_number(wanted, &number) && value_range(row, &low, &high) &&
        (number < low || number > high)) {
        error_append(error, "; the usual range is %d to %d", low, high);
    } else if (setting_has(row, TRAIT_CUSTOM)) {
        error_append(error, "; it takes effect only while %s is a custom one", row->selector->name);
    } else if (setting_is(row, "color-profile") &&
               projector_read(projector, setting_named("picture-mode"), HOW_RECENT | HOW_ONCE,
                              &mode, &ignored) == READ_VALUE) {
        struct phrase name = value_text(&mode, identity);
        const char *profiles = profiles_of_mode(identity, name.text);
        if (profiles)
            error_append(error, "; picture-mode %s has: %s", name.text, profiles);
    }
}

static enum read_result read_back(struct projector *projector, const struct value *wanted,
                                  struct value *now, struct error *error)
{
    const struct setting *setting = wanted->row->first;
    if (!setting->readable)
        return READ_ABSENT;
    bool forced = setting_support(setting, &projector->identity, ACCESS_READ) == UNSUPPORTED ||
                  projector_awaits_firmware(projector, setting);
    unsigned how = forced                                   ? HOW_FORCE | HOW_ONCE
                   : projector_can_read(projector, setting) ? HOW_SURELY
                                                            : HOW_ONCE;
    enum read_result result = projector_read(projector, setting, how, now, error);
    if (result != READ_VALUE || took(projector, wanted, now) || wanted->row->type == TYPE_TABLE)
        return result;
    task_sleep(projector->loop, setting_is(setting, "power") ? POWER_PAUSE : SETTLING_TIME);
    return projector_read(projector, setting, how, now, error);
}

/* Refuses what the present state would ignore. If nothing is to change, silence is likely. */
static enum write_result check_power(struct projector *projector, const struct value *wanted,
                                     struct request *request, struct error *error)
{
    const struct identity *identity = &projector->identity;
    struct value now;
    if (projector_read(projector, wanted->row, HOW_SURELY, &now, error) != READ_VALUE)
        return WRITE_LOST;
    request->silence_likely = took(projector, wanted, &now);
    bool cooling = value_is(&now, identity, "cooling");
    if (request->silence_likely || !(cooling || value_is(&now, identity, "warming")))
        return WRITE_MISSED;
    error_set(error, STATUS_UNEXPECTED,
              cooling ? "the projector is cooling, and ignores power on until it is in standby"
                      : "the projector is warming up, and ignores standby until it is on");
    return WRITE_REFUSED;
}

static enum write_result check_acked(struct projector *projector, const struct value *value,
                                     struct error *error)
{
    const struct setting *row = value->row;
    struct value now;
    enum read_result result = projector->knowledge->superseded == row->first
                                  ? READ_ABSENT
                                  : read_back(projector, value, &now, error);
    if (result == READ_VALUE && took(projector, value, &now))
        return WRITE_CONFIRMED;
    if (result == READ_VALUE) {
        explain_not_taken(projector, value, &now, error);
        return setting_is(row, "power") ? WRITE_MISSED : WRITE_REFUSED;
    }
    if (result == READ_LOST || row->type == TYPE_TABLE)
        error_prefix(error, "%s was written, but not read back: ", row->name);
    if (row->type == TYPE_TABLE || (result == READ_LOST && error->status == STATUS_CANCELLED))
        return result == READ_LOST ? WRITE_LOST : WRITE_REFUSED;
    projector_learn(projector, value, VALUE_SENT);
    return result == READ_LOST ? WRITE_UNCHECKED : WRITE_SENT;
}

/* Finds out by asking what became of a write that was not acked. */
static enum write_result check_unacked(struct projector *projector, const struct value *value,
                                       bool sent, struct error *error)
{
    const struct setting *row = value->row;
    struct value now;
    enum read_result result = sent ? read_back(projector, value, &now, error) : READ_ABSENT;
    if (result == READ_LOST)
        return WRITE_LOST;
    if (result == READ_VALUE && took(projector, value, &now))
        return WRITE_CONFIRMED;
    if (result == READ_VALUE && setting_is(row, "power")) {
        error_set(error, STATUS_SILENT, "no answer to set power %s: the power is still %s",
                  value_text(value, &projector->identity).text,
                  value_text(&now, &projector->identity).text);
        return WRITE_MISSED;
    }
    return projector_explain_silence(projector, phrase_of("set %s", row->name).text, error) ==
                   READ_LOST
               ? WRITE_LOST
               : WRITE_MISSED;
}

enum write_result write_attempt(struct projector *projector, const struct value *value, bool *sent,
                                struct error *error)
{
    const struct setting *row = value->row;
    const struct choice *choice = value_choice(value, &projector->identity);
    bool table = row->type == TYPE_TABLE, power = setting_is(row, "power");
    struct request request = {frame_build(HEADER_OPERATION, row->code, table ? NULL : &value->data),
                              .table = table ? &value->data : NULL, .slow = row->slow,
                              .silence_likely = !power && !row->slow && is_off(projector)};
    struct answer answer;
    *sent = false;
    /* Better to learn of standby now than at the end of a long wait. A table's first ack is quick.
     */
    if (row->slow && !table && !projector_require_on(projector, error))
        return WRITE_LOST;
    enum write_result result =
        power ? check_power(projector, value, &request, error) : WRITE_MISSED;
    if (result != WRITE_MISSED)
        return result;
    if (setting_has(row, TRAIT_ONCE) || row->type == TYPE_ACTION ||
        (choice && choice_is_relative(choice))) {
        *sent = true;
        projector_doubt(projector, row->first);
        return write_once(projector, &request, row->name, error);
    }
    enum exchange_result exchanged = projector_exchange(projector, &request, &answer, error);
    *sent = answer.sent;
    if (*sent)
        projector_doubt(projector, row->first);
    if (*sent && setting_is(row, "lens-memory"))
        projector->lens = (struct lens_count){.by_keys = projector->lens.by_keys};
    if (exchanged == EXCHANGE_ANSWERED)
        return check_acked(projector, value, error);
    if (exchanged == EXCHANGE_UNANSWERED)
        return check_unacked(projector, value, *sent, error);
    if (*sent)
        error_prefix(error, "%s was sent, and its outcome is unknown: ", row->name);
    return WRITE_LOST;
}

bool write_may_repeat(const struct projector *projector, const struct value *value,
                      unsigned sendings, usec since)
{
    const struct setting *row = value->row;
    if (row_support(row, &projector->identity, ACCESS_WRITE) == UNSUPPORTED ||
        (row->type == TYPE_CHOICE && !value_is_known(value, &projector->identity)))
        return false; /* it was forced */
    unsigned least = setting_is(row, "power") ? POWER_SENDINGS
                     : row->slow              ? SLOW_SENDINGS
                                              : SENDINGS;
    return sendings < least ||
           loop_now(projector->loop) - since < session_timeout(projector->session);
}
