/* Enquiries: the model, any setting, and settling what is unverified. */
#include "projector/projector.h"

#include <string.h>

#define RECALL_AGE SECONDS(3)

bool projector_exchange(struct projector *projector, const struct request *request,
                        struct answer *answer, struct error *error)
{
    enum health before = session_status(projector->session)->health;
    bool answered = session_exchange(projector->session, request, answer, error);
    if (session_status(projector->session)->health != before) {
        if (session_is_lost(projector->session))
            projector_doubt(projector, NULL);
        task_poke(projector->watcher);
    }
    if (answered && request->expect == EXPECT_ACK)
        projector->last_ack = answer->took;
    return answered;
}

bool projector_gave_up(const struct projector *projector, const struct error *error)
{
    return error->status == STATUS_CANCELLED || session_is_lost(projector->session);
}

struct request projector_enquiry(const struct setting *row)
{
    struct request request = {frame_build(HEADER_ENQUIRY, row->code, NULL), .expect = EXPECT_REPLY,
                              .table_size = row->table_size};
    if (row->type == TYPE_NAME || row->type == TYPE_TABLE)
        request.expect = row->type == TYPE_NAME ? EXPECT_NAME : EXPECT_TABLE;
    return request;
}

static bool ask(struct projector *projector, const struct setting *row, unsigned how,
                struct value *value, struct error *error)
{
    struct request request = projector_enquiry(row);
    struct answer answer;
    request.brief = how & HOW_BRIEFLY;
    request.poll = how & HOW_POLL;
    bool answered = projector_exchange(projector, &request, &answer, error);
    projector_reading(projector, row)->at = loop_now(projector->loop);
    if (answered)
        *value = (struct value){row, answer.data};
    return answered;
}

static bool ask_and_learn(struct projector *projector, const char *name, unsigned how,
                          struct value *value, struct error *error)
{
    if (!ask(projector, setting_named(name), how, value, error))
        return false;
    projector_learn(projector, value, VALUE_CONFIRMED);
    return true;
}

bool projector_identify(struct projector *projector, unsigned how, struct error *error)
{
    const struct session_status *status = session_status(projector->session);
    bool known = projector->identity.acquaintance != MODEL_ANY;
    if (projector->model_given || (known && projector->identified_at == status->recoveries))
        return true;
    struct value reply;
    if (!ask(projector, setting_named("model"), how & HOW_POLL, &reply, error)) {
        if (!projector_gave_up(projector, error))
            error_prefix(error, "asking for the model: ");
        return false;
    }
    struct identity found = identity_from_reply(&reply.data);
    if (known && strcmp(found.code, projector->identity.code) != 0) {
        memset(projector->readings, 0, catalog_setting_count * sizeof *projector->readings);
        projector->lens = (struct lens_count){0};
    }
    projector->identity = found;
    projector->identified_at = status->recoveries;
    projector_learn(projector, &reply, VALUE_CONFIRMED);
    return true;
}

bool projector_require_on(struct projector *projector, struct error *error)
{
    struct value power;
    if (!ask_and_learn(projector, "power", HOW_FIRMLY, &power, error))
        return false;
    if (value_is(&power, &projector->identity, "on"))
        return true;
    if (value_is(&power, &projector->identity, "standby"))
        return fail(error, STATUS_SILENT,
                    "the projector is in standby; \"set power on\" starts it");
    return fail(error, STATUS_SILENT, "the projector is not on: its power is %s",
                value_text(&power, &projector->identity).text);
}

bool projector_explain_silence(struct projector *projector, const char *what, struct error *error)
{
    struct value signal;
    struct error cause;
    if (projector_gave_up(projector, error))
        return false;
    if (!projector_require_on(projector, &cause)) {
        *error = cause;
        if (!projector_gave_up(projector, error))
            error_prefix(error, "no answer to %s: ", what);
    } else if (ask_and_learn(projector, "signal", HOW_BRIEFLY, &signal, &cause) &&
               !value_is(&signal, &projector->identity, "ok")) {
        error_set(error, STATUS_SILENT,
                  "no answer to %s: there is no input signal, and much goes unanswered without one",
                  what);
    } else if (error->status == STATUS_SILENT) {
        error_set(error, STATUS_SILENT,
                  "no answer to %s: the projector ignores what does not fit its present state",
                  what);
    }
    return false;
}

/* An unverified setting works if one of its codes is answered with data of the right shape. */
static bool settle(struct projector *projector, const struct setting *setting, unsigned how,
                   struct value *value, struct error *error)
{
    struct reading *reading = projector_reading(projector, setting);
    bool takes_it =
        setting->writable && setting_presence(setting, &projector->identity) == SUPPORTED;
    for (const struct setting *row = setting; row && !reading->silent;
         row = setting_next_row(row)) {
        if (row_support(row, &projector->identity, ACCESS_READ) != UNVERIFIED)
            continue;
        if (!ask(projector, row, how | HOW_BRIEFLY, value, error)) {
            if (projector_gave_up(projector, error))
                return false;
        } else if (value_has_shape(value)) {
            reading->settled = row;
            return true;
        }
    }
    if (takes_it)
        return fail(error, STATUS_UNSUPPORTED, "the %s takes %s, but does not tell it",
                    identity_label(&projector->identity).text, setting->name);
    return fail(error, STATUS_UNSUPPORTED,
                "the %s does not answer for %s, which is unverified on it",
                identity_label(&projector->identity).text, setting->name);
}

bool projector_read(struct projector *projector, const struct setting *setting, unsigned how,
                    struct value *value, struct error *error)
{
    struct reading *reading = projector_reading(projector, setting);
    enum support support = setting_support(setting, &projector->identity, ACCESS_READ);
    if (support == UNSUPPORTED && !(how & HOW_FORCE))
        return fail_lacking(&projector->identity, setting->name, error);

    bool probing = support == UNVERIFIED && !reading->settled && !(how & HOW_FORCE);
    if (probing ? settle(projector, setting, how, value, error)
                : ask(projector, projector_row(projector, setting), how, value, error)) {
        projector_learn(projector, value, VALUE_CONFIRMED);
        return true;
    }
    if (projector_gave_up(projector, error))
        return false;
    if (!reading->silent)
        task_poke(projector->watcher);
    reading->silent = true;
    if (reading->certainty != VALUE_SENT)
        reading->certainty = VALUE_UNKNOWN;
    if (how & (HOW_BRIEFLY | HOW_POLL))
        return false;
    projector_explain_silence(projector, setting->name, error);
    if (projector_is(projector, "power", "on") && strstr(setting->note, "answered only"))
        error_append(error, " (%s)", setting->note);
    return false;
}

bool projector_recall(struct projector *projector, const struct setting *setting,
                      struct value *value, struct error *error)
{
    const struct reading *reading = projector_reading(projector, setting);
    if (reading->certainty != VALUE_CONFIRMED ||
        loop_now(projector->loop) - reading->at > RECALL_AGE)
        return projector_read(projector, setting, HOW_BRIEFLY, value, error);
    *value = reading->value;
    return true;
}
