/* expect and wait. */
#include "base/names.h"
#include "base/number.h"
#include "command/verb.h"
#include "projector/poller.h"

#include <string.h>

enum order { BELOW = 1, SAME = 2, ABOVE = 4 };

struct condition {
    const struct setting *setting;
    const char *sign, *text;
    unsigned orders; /* those that satisfy it */
    size_t used;     /* arguments */
};

static bool is_ordering(const struct condition *condition)
{
    return *condition->sign == '<' || *condition->sign == '>';
}

static bool check_value(struct call *call, const struct condition *condition)
{
    const struct setting *setting = condition->setting,
                         *row = projector_row(call->projector, setting);
    struct identity model;
    struct value value;
    double number;
    if (setting->type == TYPE_TABLE)
        return fail_usage(call->error, "tables are compared with diff");
    if (is_ordering(condition) && setting->type != TYPE_NUMBER && setting->type != TYPE_CHOICE)
        return fail_usage(call->error, "%s is not a number", setting->name);
    if (setting->type == TYPE_NUMBER || is_ordering(condition))
        return number_within(setting->name, condition->text, -65535, 65535, &number, call->error);
    if (setting_is(setting, "model"))
        return identity_find(condition->text, &model, call->error);
    /* A value of any model will do: that this one cannot have it is for the comparison to find. */
    return !setting->readable ||
           value_parse(row, &(struct identity){0}, condition->text, false, &value, call->error);
}

static bool read_condition(struct call *call, struct condition *condition)
{
    static const struct {
        const char *sign;
        unsigned orders;
    } signs[] = {{"!=", BELOW | ABOVE}, {"<=", BELOW | SAME}, {">=", SAME | ABOVE}, {"==", SAME},
                 {"<", BELOW},          {">", ABOVE},         {"=", SAME}};
    *condition = (struct condition){call_readable(call, call->args[0]), "", call->args[1], SAME, 2};
    if (!condition->setting)
        return false;
    for (size_t i = 0; i < COUNT_OF(signs) && !*condition->sign; i++) {
        const char *rest = condition->text + strlen(signs[i].sign);
        if (!starts_with(condition->text, signs[i].sign) ||
            (*rest && condition->setting->type == TYPE_NAME))
            continue;
        if (!*rest && call->count < 3)
            return fail_usage(call->error, "a value must follow %s", signs[i].sign);
        condition->sign = signs[i].sign;
        condition->orders = signs[i].orders;
        condition->text = *rest ? rest : call->args[condition->used++];
    }
    return check_value(call, condition);
}

static bool holds(const struct call *call, const struct condition *condition,
                  const struct value *value)
{
    struct phrase found = value_text(value, call->identity);
    struct identity model;
    struct value wanted;
    struct error error;
    double left, right;
    bool same;
    if (value->row->type != TYPE_NAME && value->row->type != TYPE_TEXT && value->row->readable &&
        number_real(found.text, &left) && number_real(condition->text, &right))
        return condition->orders & (left < right ? BELOW : left > right ? ABOVE : SAME);
    if (is_ordering(condition))
        return false;
    if (setting_is(value->row, "model"))
        same = identity_find(condition->text, &model, &error) &&
               model.model == identity_from_reply(&value->data).model;
    else if (value->row->type == TYPE_CHOICE && value->row->readable)
        same = value_parse(value->row, call->identity, condition->text, false, &wanted, &error) &&
               value_equal(value, &wanted);
    else
        same = strcmp(found.text, condition->text) == 0;
    return condition->orders & (same ? SAME : BELOW);
}

static struct phrase condition_text(const struct condition *condition)
{
    return phrase_of("%s %s%s%s", condition->setting->name, condition->sign,
                     *condition->sign ? " " : "", condition->text);
}

bool verb_expect(struct call *call)
{
    struct condition condition;
    struct value value;
    if (!read_condition(call, &condition))
        return false;
    if (condition.used < call->count)
        return fail_usage(call->error,
                          "usage: expect NAME [!=|<|>] VALUE; put a value with spaces in quotes");
    if (call_is_check(call, need_of(condition.setting)))
        return true;
    if (projector_read(call->projector, condition.setting, call_how(call), &value, call->error) !=
        READ_VALUE)
        return false;
    return holds(call, &condition, &value) ||
           fail(call->error, STATUS_UNEXPECTED, "expected %s, found %s",
                condition_text(&condition).text, value_text(&value, call->identity).text);
}

/* Until the projector is on, it is asked for its power alone. */
static bool look(struct call *call, const struct condition *condition)
{
    struct projector *projector = call->projector;
    const struct setting *setting = condition->setting, *power = setting_named("power");
    struct value value;
    if (projector_read(projector, power, HOW_POLL, &value, call->error) != READ_VALUE)
        return false;
    if (setting != power && !setting_is(setting, "model") &&
        !projector_is(projector, "power", "on"))
        return fail(call->error, STATUS_UNEXPECTED, "the power is %s",
                    value_text(&value, call->identity).text);
    if (setting != power) {
        if (!projector_identify(projector, HOW_POLL, call->error) ||
            !call_readable(call, setting->name))
            return false;
        enum read_result result =
            projector_read(projector, setting, HOW_POLL | call_how(call), &value, call->error);
        if (result != READ_VALUE)
            return result == READ_ABSENT && !projector_awaits_firmware(projector, setting) &&
                   fail(call->error, STATUS_SILENT, "no answer");
    }
    return holds(call, condition, &value) || fail(call->error, STATUS_UNEXPECTED, "found %s",
                                                  value_text(&value, call->identity).text);
}

bool verb_wait(struct call *call)
{
    struct loop *loop = call->projector->loop;
    struct condition condition;
    usec start = loop_now(loop) - call->context->waited, limit = SECONDS(120);
    if (!read_condition(call, &condition))
        return false;
    if (condition.used + 1 < call->count)
        return fail_usage(call->error, "usage: wait NAME VALUE [SECONDS]");
    if (condition.used < call->count &&
        !number_seconds("the time in seconds", call->args[condition.used], 0, 86400, &limit,
                        call->error))
        return false;
    /* The model can wait too: a projector that is starting may refuse connections. */
    if (call_is_wait_check(call, call->depth ? need_of(condition.setting) : NEEDS_LINK, limit))
        return true;
    call->context->waited = 0;

    call->context->progress.work = phrase_of("waiting for %s", condition_text(&condition).text);
    while (!look(call, &condition)) {
        usec left = start + limit - loop_now(loop);
        if (call->error->status == STATUS_UNSUPPORTED ||
            session_status(call->projector->session)->health == HEALTH_LOCKED)
            return false;
        if (left <= 0) {
            error_prefix(call->error, "waited %g s for %s: ", in_seconds(limit),
                         condition_text(&condition).text);
            return false;
        }
        usec pause = poll_pause(call->projector, start);
        if (!task_sleep(loop, LESSER(pause, left)))
            return fail_cancelled(call->error);
    }
    return true;
}
