#include "projector/inside.h"

#include "catalog/rule.h"

#include <string.h>

#define RECENT SECONDS(3)
#define DEAF_PAUSE MS(400)

/* How often a setting has to be silent while others answer. A lost answer must not pass for that.
 */
enum { SILENCES_IF_UNVERIFIED = 2, SILENCES_IF_EXPECTED = 4, MORE_IF_ANSWERS_GET_LOST = 2 };

struct request projector_enquiry(const struct setting *row)
{
    struct request request = {frame_build(HEADER_ENQUIRY, row->code, NULL), .expect = EXPECT_REPLY,
                              .bare_size = row->size};
    if (row->type == TYPE_NAME || row->type == TYPE_TABLE)
        request.expect = row->type == TYPE_NAME ? EXPECT_NAME : EXPECT_TABLE;
    return request;
}

static enum read_result as_read(enum exchange_result result)
{
    return result == EXCHANGE_ANSWERED ? READ_VALUE
           : result == EXCHANGE_LOST   ? READ_LOST
                                       : READ_ABSENT;
}

static enum read_result ask_row(struct projector *projector, const struct setting *row,
                                unsigned how, struct value *value, struct error *error)
{
    struct request request = projector_enquiry(row);
    struct answer answer;
    request.silence_likely =
        how & (HOW_ONCE | HOW_POLL) && !setting_is(row, "power") && !setting_is(row, "model");
    request.poll = how & HOW_POLL;
    enum read_result result = as_read(projector_exchange(projector, &request, &answer, error));
    record_of(projector, row)->asked_at = loop_now(projector->loop);
    if (result == READ_VALUE)
        *value = (struct value){row, answer.data};
    return result;
}

/* An unverified setting works if one of its codes is answered with data of the right shape. */
static enum read_result probe(struct projector *projector, const struct setting *setting,
                              unsigned how, struct value *value, struct error *error)
{
    const struct identity *identity = &projector->identity;
    const struct setting *first = rule_value(RULE_BORROWS, "", identity)
                                      ? setting_row(setting, identity)
                                      : setting,
                         *row = first;
    do {
        enum read_result result = row_support(row, identity, ACCESS_READ) == UNVERIFIED
                                      ? ask_row(projector, row, how | HOW_ONCE, value, error)
                                      : READ_ABSENT;
        if (result == READ_LOST)
            return result;
        if (result == READ_VALUE && value_has_shape(value)) {
            record_of(projector, setting)->settled = row;
            projector->knowledge->probe_balance++;
            unanswered_disprove(projector, setting);
            return result;
        }
        row = setting_next_row(row) ? setting_next_row(row) : setting;
    } while (row != first);
    return READ_ABSENT;
}

static bool is_probe(const struct projector *projector, const struct setting *setting, unsigned how)
{
    return !(how & HOW_FORCE) && !projector_can_read(projector, setting);
}

static enum read_result ask_once(struct projector *projector, const struct setting *setting,
                                 unsigned how, struct value *value, struct error *error)
{
    enum read_result result =
        is_probe(projector, setting, how)
            ? probe(projector, setting, how, value, error)
            : ask_row(projector, projector_row(projector, setting), how, value, error);
    if (result == READ_VALUE)
        projector_learn(projector, value, VALUE_CONFIRMED);
    else if (result == READ_ABSENT)
        projector_note_silence(projector, setting);
    return result;
}

bool projector_ask_model(struct projector *projector, unsigned how, struct error *error)
{
    const struct session_status *status = session_status(projector->session);
    struct value reply;
    enum read_result result =
        ask_row(projector, setting_named("model"), how & HOW_POLL, &reply, error);
    if (result == READ_ABSENT)
        error_prefix(error, "asking for the model: ");
    if (result != READ_VALUE)
        return false;
    struct identity found = identity_from_reply(&reply.data);
    if (projector->identity.acquaintance != MODEL_ANY &&
        strcmp(found.code, projector->identity.code) != 0)
        projector_forget(projector);
    projector->identity = found;
    projector->knowledge->identified_at = status->recoveries;
    projector->knowledge->model_told_at = status->reconnects + 1;
    projector_learn(projector, &reply, VALUE_CONFIRMED);
    return true;
}

bool projector_identify(struct projector *projector, unsigned how, struct error *error)
{
    const struct knowledge *knowledge = projector->knowledge;
    return knowledge->model_given ||
           (projector->identity.acquaintance != MODEL_ANY &&
            knowledge->identified_at == session_status(projector->session)->recoveries) ||
           projector_ask_model(projector, how, error);
}

/* READ_ABSENT if it answers, and is not on. */
static enum read_result check_on(struct projector *projector, struct error *error)
{
    struct value power;
    if (ask_once(projector, setting_named("power"), HOW_SURELY, &power, error) != READ_VALUE)
        return READ_LOST;
    if (value_is(&power, &projector->identity, "on"))
        return READ_VALUE;
    if (value_is(&power, &projector->identity, "standby"))
        error_set(error, STATUS_SILENT, "the projector is in standby; \"set power on\" starts it");
    else
        error_set(error, STATUS_SILENT, "the projector is not on: its power is %s",
                  value_text(&power, &projector->identity).text);
    return READ_ABSENT;
}

bool projector_require_on(struct projector *projector, struct error *error)
{
    return check_on(projector, error) == READ_VALUE;
}

static bool is_on_after_silence(struct projector *projector, const char *what, struct error *error)
{
    enum read_result result = check_on(projector, error);
    if (result == READ_ABSENT)
        error_prefix(error, "no answer to %s: ", what);
    return result == READ_VALUE;
}

static bool lacks_signal(struct projector *projector)
{
    struct value signal;
    struct error ignored;
    return ask_once(projector, setting_named("signal"), HOW_ONCE, &signal, &ignored) ==
               READ_VALUE &&
           !value_is(&signal, &projector->identity, "ok");
}

enum read_result projector_explain_silence(struct projector *projector, const char *what,
                                           struct error *error)
{
    if (!is_on_after_silence(projector, what, error))
        return READ_LOST;
    error_set(error, STATUS_SILENT, "no answer to %s: %s", what,
              lacks_signal(projector)
                  ? "there is no input signal, and much goes unanswered without one"
                  : "the projector ignores what does not fit its present state");
    return READ_ABSENT;
}

enum read_result projector_ask(struct projector *projector, const struct request *request,
                               struct answer *answer, struct error *error)
{
    enum read_result result = as_read(projector_exchange(projector, request, answer, error));
    if (result != READ_ABSENT || request->silence_likely)
        return result;
    result = as_read(projector_exchange(projector, request, answer, error));
    return result == READ_ABSENT ? projector_explain_silence(projector, "that frame", error)
                                 : result;
}

/* Asks for something that should answer if `setting` could. Picture enquiries can go unanswered
 * while all else works, so where the picture mode is told, that is the witness. */
static enum read_result ask_witness(struct projector *projector, const struct setting *setting,
                                    struct error *error)
{
    const struct setting *witness = setting_named("picture-mode");
    struct value value;
    if (projector->knowledge->picture_is_mute || !projector_can_read(projector, witness) ||
        setting_has(setting, TRAIT_BASIC))
        witness = setting_named(setting_is(setting, "input") ? "signal" : "input");
    return witness == setting ? READ_ABSENT : ask_once(projector, witness, HOW_ONCE, &value, error);
}

/* The witness is silent too. False if there is no point in asking again. */
static bool wait_out(struct projector *projector, const struct setting *setting, usec since,
                     struct error *error)
{
    struct knowledge *knowledge = projector->knowledge;
    usec now = loop_now(projector->loop), patience = session_patience(projector->session);
    if (!is_on_after_silence(projector, setting->name, error))
        return false;
    if (now - since < patience) {
        session_note_waiting(projector->session, since);
        return task_sleep(projector->loop, DEAF_PAUSE) || fail_cancelled(error);
    }
    /* With no signal from the start, it is no spell: what can be read without one still is. */
    usec told_at = record_of(projector, setting_named("picture-mode"))->answered_at;
    if (!knowledge->picture_is_mute && (!told_at || now - told_at > 2 * patience))
        return knowledge->picture_is_mute = true;
    return fail(error, STATUS_SILENT, "no answer to %s for %.0f s: %s", setting->name,
                in_seconds(now - since),
                lacks_signal(projector)
                    ? "there is no input signal, and much goes unanswered without one"
                    : "the projector has stopped telling its settings");
}

/* READ_ABSENT if the catalogue says that the present state keeps the setting silent. */
static enum read_result check_state(struct projector *projector, const struct setting *setting,
                                    struct error *error)
{
    const char *values;
    const struct setting *other = setting_silenced_by(setting, &projector->identity, &values);
    if (!other || !projector_can_read(projector, other))
        return READ_VALUE;
    /* Whoever reads at a place has read its selectors. */
    const struct reading *reading = projector_reading(projector, other);
    struct value value = reading->value;
    enum read_result result =
        other == setting->selector && reading->certainty == VALUE_CONFIRMED
            ? READ_VALUE
            : projector_read(projector, other, HOW_RECENT | HOW_ONCE, &value, error);
    if (result != READ_VALUE)
        return result == READ_LOST ? READ_LOST : READ_VALUE;
    struct phrase state = value_text(&value, &projector->identity);
    if (!has_word(values, state.text))
        return READ_VALUE;
    error_set(error, STATUS_SILENT, "no answer to %s while %s is %s (%s)", setting->name,
              other->name, state.text, setting->note);
    return READ_ABSENT;
}

enum read_result projector_check_firmware(struct projector *projector,
                                          const struct setting *setting, struct error *error)
{
    const struct setting *firmware = setting_named("firmware");
    struct value value;
    if (!rule_value(RULE_FROM_FIRMWARE, setting->name, &projector->identity))
        return READ_VALUE;
    if (!projector_reading(projector, firmware)->value.row &&
        ask_once(projector, firmware, HOW_ONCE, &value, error) == READ_LOST)
        return READ_LOST;
    const char *needed = projector_awaits_firmware(projector, setting);
    if (!needed)
        return READ_VALUE;
    error_set(
        error, STATUS_UNSUPPORTED,
        "the %s has %s only from firmware %s, and this one has %s (--force sends it anyway)",
        identity_label(&projector->identity).text, setting->name, needed,
        firmware_text(firmware_version(&projector_reading(projector, firmware)->value.data)).text);
    return READ_ABSENT;
}

static enum read_result fail_untold(const struct projector *projector,
                                    const struct setting *setting, struct error *error)
{
    const struct identity *identity = &projector->identity;
    if (setting->writable && setting_presence(setting, identity) == SUPPORTED)
        error_set(error, STATUS_UNSUPPORTED, "the %s takes %s, but does not tell it",
                  identity_label(identity).text, setting->name);
    else
        error_set(error, STATUS_UNSUPPORTED,
                  "the %s does not answer for %s, which is unverified on it",
                  identity_label(identity).text, setting->name);
    return READ_ABSENT;
}

/* Whether two others of its family, such as gain-red and gain-green for gain-blue, were found
 * silent, and none has answered. */
static bool family_is_silent(const struct projector *projector, const struct setting *setting)
{
    const size_t length = strcspn(setting->name, "-") + 1;
    /* Of cms-red-hue, the family is the other hues: a model may lack only the axes. */
    const char *kind = starts_with(setting->name, "cms-") ? strrchr(setting->name, '-') : "";
    unsigned silent = 0;
    for (const struct setting *other = NULL; (other = setting_after(other));) {
        if (other == setting || other->type != setting->type ||
            strncmp(other->name, setting->name, length) != 0 || !ends_with(other->name, kind))
            continue;
        if (projector_can_read(projector, other))
            return false;
        silent += record_of(projector, other)->silences >= SILENCES_IF_UNVERIFIED;
    }
    return silent >= 2;
}

static unsigned silences_needed(const struct projector *projector, bool probing)
{
    const struct knowledge *knowledge = projector->knowledge;
    if (knowledge->picture_is_mute)
        return SILENCES_IF_UNVERIFIED;
    /* Where most of what is unverified answers, so is the rest expected to. */
    return (probing && knowledge->probe_balance <= 0 ? SILENCES_IF_UNVERIFIED
                                                     : SILENCES_IF_EXPECTED) +
           (knowledge->loses_answers ? MORE_IF_ANSWERS_GET_LOST : 0);
}

static enum read_result read_surely(struct projector *projector, const struct setting *setting,
                                    unsigned how, struct value *value, struct error *error)
{
    struct knowledge *knowledge = projector->knowledge;
    bool probing = is_probe(projector, setting, how);
    bool one_will_do = probing && how & HOW_UNNAMED && family_is_silent(projector, setting);
    usec since = 0;
    for (unsigned silences = 0, tries = 0;; tries++) {
        /* Without markers to catch a late answer, only the full wait is fair to it. */
        bool short_wait = (tries || knowledge->picture_is_mute) &&
                          session_status(projector->session)->capacity != CAPACITY_ONE;
        usec asked = loop_now(projector->loop);
        enum read_result result =
            ask_once(projector, setting, how | (short_wait ? HOW_ONCE : 0), value, error);
        if (result == READ_VALUE && tries)
            knowledge->loses_answers = true;
        if (result != READ_ABSENT ||
            (!tries && (result = check_state(projector, setting, error)) != READ_VALUE))
            return result;
        /* A witness between two silences shows that they have not one cause. */
        if (one_will_do || (probing && silences + 1 >= silences_needed(projector, probing)))
            break;
        if ((result = ask_witness(projector, setting, error)) == READ_LOST)
            return result;
        if (result == READ_ABSENT) {
            silences = 0;
            since = since ? since : GREATER(asked, loop_now(projector->loop) - SECONDS(2));
            if (!wait_out(projector, setting, since, error))
                return READ_LOST;
            continue;
        }
        since = 0;
        if (++silences >= silences_needed(projector, probing))
            break;
    }
    if (!probing)
        return projector_explain_silence(projector, setting->name, error);
    knowledge->probe_balance--;
    if (how & HOW_UNNAMED)
        unanswered_add(projector, setting);
    return fail_untold(projector, setting, error);
}

enum read_result projector_read(struct projector *projector, const struct setting *setting,
                                unsigned how, struct value *value, struct error *error)
{
    const struct record *record = record_of(projector, setting);
    enum read_result result = READ_VALUE;
    setting = setting->first;
    if (how & HOW_RECENT && record->reading.certainty == VALUE_CONFIRMED &&
        loop_now(projector->loop) - record->answered_at <= RECENT) {
        *value = record->reading.value;
        return READ_VALUE;
    }
    if (!(how & HOW_FORCE)) {
        if (setting_support(setting, &projector->identity, ACCESS_READ) == UNSUPPORTED) {
            fail_lacking(&projector->identity, setting->name, error);
            return READ_ABSENT;
        }
        result = projector_check_firmware(projector, setting, error);
    }
    if (result == READ_VALUE && how & HOW_UNNAMED) {
        bool just_silent = how & HOW_RECENT && record->silences >= SILENCES_IF_UNVERIFIED;
        enum memory memory = !is_probe(projector, setting, how) ? MEMORY_NONE
                             : just_silent                      ? MEMORY_SILENT
                                           : unanswered_recall(projector, setting);
        if (memory == MEMORY_SILENT)
            return fail_untold(projector, setting, error);
        if (memory == MEMORY_ASK_AGAIN)
            how |= HOW_ONCE;
        result = check_state(projector, setting, error);
    }
    if (result != READ_VALUE)
        return result;
    if (!(how & (HOW_ONCE | HOW_POLL)))
        return read_surely(projector, setting, how, value, error);
    result = ask_once(projector, setting, how, value, error);
    return result == READ_ABSENT && is_probe(projector, setting, how)
               ? fail_untold(projector, setting, error)
               : result;
}
