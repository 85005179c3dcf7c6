/* set, step and press. */
#include "base/names.h"
#include "base/number.h"
#include "command/own_names.h"
#include "command/verb.h"
#include "job/single.h"

#include <stdlib.h>
#include <string.h>

static bool may_change(struct call *call, const struct setting *setting)
{
    return !single_is_kept(&call->context->history, setting) || call_may_change(call);
}

/* In the full screen, a poller keeps the readings fresh. */
static unsigned how_fresh(const struct call *call)
{
    return call->context->full_screen && call->depth == 0 ? HOW_RECENT : HOW_SURELY;
}

static bool send_value(struct call *call, const struct value *value)
{
    struct job job = context_job(call->context, JOB_SINGLE, call->error);
    /* A motor's stop passes whatever else is at work. */
    return job_end(&job, may_change(call, value->row->first) &&
                             (value->row->type == TYPE_MOTOR || job_begin(&job)) &&
                             single_write(&job, value, NULL, how_fresh(call)));
}

static bool send_key(struct call *call, const struct key *key)
{
    struct job job = context_job(call->context, JOB_SINGLE, call->error);
    const char *suffix;
    return job_end(&job, may_change(call, key_setting(key, &suffix)) &&
                             single_press(&job, key, how_fresh(call)));
}

static void ask_before_leaving_lens(struct call *call)
{
    const struct lens_count *lens = &call->projector->lens;
    bool moved = false;
    for (enum axis axis = 0; axis < AXES; axis++)
        moved = moved || lens->steps[axis] || lens->motor_time[axis];
    if (moved && identity_has_installation_modes(call->identity))
        call_asks(
            call,
            "The lens was just moved. This model is thought to keep that with the installation "
            "mode, but dila cannot check it. Leave the mode?");
}

static void ask_before(struct call *call, const struct value *value)
{
    const struct setting *row = value->row;
    struct phrase text = value_text(value, call->identity);
    if (setting_is(row, "power") && value_is(value, call->identity, "standby"))
        call_asks(call, "Put the projector in standby?");
    else if (setting_is(row, "lens-memory-save"))
        call_asks(call, "Overwrite lens memory %s with the present position?", text.text);
    else if (setting_is(row, "lens-memory"))
        ask_before_leaving_lens(call);
    else if (setting_has(row, TRAIT_ASK))
        call_asks(call, "Set %s to %s? Note: %s.", row->name, text.text, row->note);
}

static bool set(struct call *call, const struct setting *setting, const char *typed)
{
    struct value value;
    if (call->count == 1 && setting->type != TYPE_ACTION && setting->writable)
        return fail_usage(call->error, "usage: set %s VALUE; \"dila describe %s\" has the values",
                          setting->name, setting->name);
    if (!write_check(call->identity, setting, typed, call_how(call), &value, call->error)) {
        const char *choice;
        const enum naming naming = own_name_find(call, setting, typed, &choice);
        if (naming == NAMING_LATER && setting_is(setting, "lens-memory-save"))
            call_asks(call, "Overwrite lens memory %s with the present position?", typed);
        if (naming == NAMING_LATER && setting_is(setting, "lens-memory"))
            ask_before_leaving_lens(call);
        if (naming != NAMING_NONE)
            return naming == NAMING_FOUND
                       ? set(call, setting, choice)
                       : naming == NAMING_LATER && call_is_check(call, NEEDS_MODEL);
        const struct key *key = key_for(call->identity, setting->name, typed);
        if (call->error->status == STATUS_UNSUPPORTED && key)
            error_append(call->error, "; \"press %s\" does it by key", key->name);
        else if (call->error->status == STATUS_UNSUPPORTED &&
                 key_for(call->identity, setting->name, "plus"))
            error_append(call->error, "; \"step %s\" moves it by key", setting->name);
        return false;
    }
    if (setting->type == TYPE_MOTOR && value.data.data[0] == '1')
        return fail_usage(call->error,
                          "set cannot leave a motor running; use \"lens move %s SECONDS\"",
                          setting->name);
    ask_before(call, &value);
    if (call->check && setting->type == TYPE_NAME)
        call->check->renames = true;
    if (call_is_check(call, need_of(setting)))
        return true;
    const struct setting *row;
    if (write_row(call->projector, setting, call_how(call), &row, call->error) != READ_VALUE ||
        !value_parse(row, call->identity, typed, call->force, &value, call->error))
        return false;
    call->context->progress.work = phrase_of("setting %s %s", row->name, typed);
    if (!send_value(call, &value))
        return false;
    if (setting_is(setting, "eco-mode") && value_is(&value, call->identity, "on") &&
        session_target(call->projector->session)->greets)
        caution(call->context, "in eco mode the LAN is off in standby, so the projector cannot be "
                               "switched on this way; \"set eco-mode off\" takes it back");
    return true;
}

bool verb_set(struct call *call)
{
    const struct setting *setting = setting_find(call->args[0], call->error);
    if (!setting)
        return false;
    if (call->count > 2 && setting->type == TYPE_NUMBER)
        return fail_usage(call->error, "%s takes one number", setting->name);
    char *typed = call_rest(call, 1);
    bool ok = set(call, setting, typed);
    free(typed);
    return ok;
}

static bool fits_mode(struct call *call, const struct value *value)
{
    struct value mode;
    struct error ignored;
    if (!setting_is(value->row, "color-profile") ||
        projector_read(call->projector, setting_named("picture-mode"), HOW_RECENT, &mode,
                       &ignored) != READ_VALUE)
        return true;
    return value_fits_mode(value, &mode, call->identity);
}

static bool step_value(struct call *call, struct value *value, int count)
{
    int number, low, high;
    if (value_number(value, &number)) {
        /* The usual range is only believed, so a step may leave it and let the projector judge. */
        bool bounded = value_range(value->row, &low, &high) &&
                       setting_has(value->row, TRAIT_PERCENT | TRAIT_STRICT);
        if (!bounded) {
            low = INT16_MIN;
            high = INT16_MAX;
        }
        if (number + count < low || number + count > high)
            return fail_usage(call->error, "%s is %d, and goes from %d to %d", value->row->name,
                              number, low, high);
        *value = value_of_number(value->row, number + count);
        return true;
    }
    if (!value_choice(value, call->identity))
        return fail(call->error, STATUS_UNEXPECTED, "%s reads as %s, which has no neighbour",
                    value->row->name, value_text(value, call->identity).text);
    for (size_t left = (size_t)abs(count), misfits = 0;
         left && misfits < value->row->choice_count;) {
        *value = value_neighbour(value, call->identity, count > 0 ? 1 : -1);
        misfits = fits_mode(call, value) ? 0 : misfits + 1;
        left -= misfits == 0;
    }
    return true;
}

static bool press_times(struct call *call, const struct key *key, int times)
{
    for (int i = 0; i < times; i++)
        if (!send_key(call, key))
            return false;
    return true;
}

static bool step_setting(struct call *call, const struct setting *setting, const struct key *key,
                         int count)
{
    const struct reading *reading = projector_reading(call->projector, setting);
    struct job job = context_job(call->context, JOB_SINGLE, call->error);
    const struct setting *row;
    struct item now = {setting};
    if (!may_change(call, setting) || !job_begin(&job))
        return job_end(&job, false);
    /* Where a key will do, a setting that was silent a moment ago is not asked for again. */
    const bool probes = key && !projector_can_read(call->projector, setting);
    const enum read_result result =
        single_look(&job, &now, call_how(call) | (probes ? HOW_UNNAMED | HOW_RECENT : 0));
    struct value value = result == READ_VALUE ? now.value : reading->value;
    if (result == READ_ABSENT && key && !projector_can_read(call->projector, setting))
        return job_end(&job, true) && press_times(call, key, abs(count));
    const bool known =
        result == READ_VALUE
            ? write_row(call->projector, setting, call_how(call), &row, call->error) == READ_VALUE
            : result == READ_ABSENT && reading->certainty == VALUE_SENT;
    return job_end(&job, known && step_value(call, &value, count) &&
                             single_write(&job, &value, &now, HOW_SURELY));
}

bool verb_step(struct call *call)
{
    int count = 1;
    if (call->count > 1 &&
        !number_whole("the count", call->args[1], -1000, 1000, &count, call->error))
        return false;
    /* Some things, such as sharpness, exist only as a pair of keys. */
    const struct setting *setting = setting_find(call->args[0], call->error);
    const char *name = setting ? setting->name : call->args[0], *way = count < 0 ? "minus" : "plus";
    const struct identity any = {0};
    const struct key *key = key_for(call->force ? &any : call->identity, name, way);
    if (!setting && !key_for(&any, name, way))
        return false;
    if (!key && count > 0)
        key = key_for(call->identity, name, "cycle");
    if (setting && (!setting->readable || !setting->writable || setting->type == TYPE_NAME ||
                    setting->type == TYPE_TABLE || setting_is(setting, "power") ||
                    setting_has(setting, TRAIT_ASK)))
        return fail_usage(call->error, "%s cannot be stepped", name);
    bool direct = setting && (setting_presence(setting, call->identity) != UNSUPPORTED ||
                              (call->force && !key));
    if (!direct && !key)
        return fail_lacking(call->identity, name, call->error);
    if (call_is_check(call, NEEDS_MODEL) || count == 0)
        return true;
    return direct ? step_setting(call, setting, key, count) : press_times(call, key, abs(count));
}

bool verb_press(struct call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        const struct key *key = key_find(call->args[i], call->error);
        if (!key)
            return false;
        if (!call->force && !key_check(key, call->identity, call->error))
            return false;
        if (strcmp(key->name, "power-off") == 0)
            call_asks(call, "Press the standby key?");
        if (starts_with(key->name, "lens-memory"))
            ask_before_leaving_lens(call);
        if (!call_is_check(call, key->models == ALL_MODELS ? NEEDS_LINK : NEEDS_MODEL) &&
            !send_key(call, key))
            return false;
    }
    return true;
}
