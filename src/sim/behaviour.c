#include "sim/behaviour.h"

#include "catalog/meaning.h"
#include "catalog/rule.h"
#include "protocol/frame.h"
#include "sim/weather.h"

#include <stdlib.h>
#include <string.h>

static struct reaction silence(const char *why)
{
    return (struct reaction){.ignored = why};
}

static void settle_power(struct sim *sim)
{
    if (sim->power >= POWER_COOLING && loop_now(sim->loop) >= sim->power_settles)
        sim->power = sim->power == POWER_WARMING ? POWER_ON : POWER_STANDBY;
}

const char *sim_switch_power(struct sim *sim, bool on)
{
    if (sim->power == (on ? POWER_COOLING : POWER_WARMING))
        return on ? "it is cooling" : "it is warming up";
    if (sim->power == (on ? POWER_STANDBY : POWER_ON)) {
        sim->power = on ? POWER_WARMING : POWER_COOLING;
        sim->power_settles = loop_now(sim->loop) + (on ? sim->warm_up : sim->cool_down);
        sim->motor = NULL;
    }
    return NULL;
}

static bool has(struct sim *sim, const struct setting *row, enum access access)
{
    enum support support = row_support(row, &sim->identity, access);
    const char *needed = rule_value(RULE_FROM_FIRMWARE, row->name, &sim->identity);
    if (needed) {
        struct value firmware = sim_get(sim, setting_named("firmware"));
        if (firmware_version(&firmware.data) + 0.5 < strtod(needed, NULL) * 100)
            return false;
    }
    if (support != UNVERIFIED || sim->answers == ANSWERS_DOCUMENTED)
        return support == SUPPORTED;
    if (sim->answers == ANSWERS_UNVERIFIED)
        return row == setting_row(row->first, &sim->identity);
    return sim_assumed_series(sim) && row->models & series_set(sim_assumed_series(sim));
}

static struct phrase now(struct sim *sim, const char *name)
{
    struct value value = sim_get(sim, setting_named(name));
    return value_text(&value, &sim->identity);
}

/* Where the catalogue does not know a selector's values, every one counts as custom. */
static bool is_on_preset(struct sim *sim, const struct setting *selector)
{
    struct value value = sim_get(sim, selector);
    const struct choice *choice = value_choice(&value, &sim->identity);
    return choice && !choice_enables(choice->name);
}

static bool mode_maps_tones(struct sim *sim)
{
    const struct phrase mode = now(sim, "picture-mode");
    return starts_with(mode.text, "frame-adapt") || has_word("hdr10+ filmmaker-mode", mode.text);
}

static const char *table_obstacle(struct sim *sim, const struct setting *row)
{
    if (!setting_is_gamma_table(row))
        return NULL;
    if (mode_maps_tones(sim))
        return "this picture mode has no gamma of its own";
    if (is_on_preset(sim, setting_named("gamma")))
        return "gamma is not on a custom bank";
    if (identity_is_from(&sim->identity, "x5000") &&
        strcmp(now(sim, "gamma-value").text, "import") != 0)
        return "gamma-value is not import";
    return NULL;
}

static const char *reading_obstacle(struct sim *sim, const struct setting *row)
{
    if (sim->faults.named[FAULT_MUTE] == row->first)
        return "--fault mute";
    if (!weather_has_signal(sim) && (starts_with(row->code, "PM") || starts_with(row->code, "IS")))
        return "there is no signal";
    if (row->selector && setting_is(row->selector, "low-latency") &&
        has(sim, setting_named("low-latency"), ACCESS_READ) &&
        strcmp(now(sim, "low-latency").text, "on") == 0)
        return "low-latency is on";
    if (setting_is(row, "hdr-processing") && strcmp(now(sim, "hdr").text, "sdr") == 0)
        return "the signal is not HDR";
    return table_obstacle(sim, row);
}

static struct bytes reading(struct sim *sim, const struct setting *row)
{
    struct phrase text;
    struct value no_signal;
    struct error error;
    if (setting_is(row, "power")) {
        text = phrase_of("%d", sim->power);
    } else if (setting_is(row, "model")) {
        text = phrase_of("ILAFPJ -- %s%s", strlen(sim->identity.code) < 4 ? "-" : "",
                         sim->identity.code);
    } else if (setting_is(row, "signal")) {
        text = phrase_of("%d", weather_has_signal(sim));
    } else if (setting_is(row, "lens-memory-save")) {
        text = phrase_of("%s", "");
        for (const struct choice *at = NULL; (at = choice_after(row, &sim->identity, at));)
            text = phrase_of("%s%u", text.text, sim->saved_memories >> (at->data[0] - '0') & 1);
    } else if (setting_is(row, "source") && !weather_has_signal(sim) &&
               value_parse(row, &sim->identity, "no-signal", false, &no_signal, &error)) {
        return no_signal.data;
    } else {
        return sim_get(sim, row).data;
    }
    return bytes_of(text.text, strlen(text.text));
}

static struct reaction answer(struct sim *sim, const struct bytes *frame, const struct setting *row)
{
    const char *obstacle = reading_obstacle(sim, row);
    if (obstacle)
        return silence(obstacle);
    struct bytes data = reading(sim, row);
    bool bare = row->type == TYPE_TABLE || row->type == TYPE_NAME;
    return (struct reaction){.ack = true,
                             .reply = bare ? data : frame_answer(HEADER_REPLY, frame, &data)};
}

const char *sim_apply(struct sim *sim, const struct value *value)
{
    const struct setting *row = value->row;
    int number, low, high;
    if (sim->faults.named[FAULT_IGNORE] == row->first)
        return "--fault ignore";
    if (row->type == TYPE_NUMBER &&
        (!value_number(value, &number) ||
         (value_range(row, &low, &high) && (number < low || number > high))))
        return "the number is out of range";
    if (setting_has(row, TRAIT_CUSTOM) && is_on_preset(sim, row->selector))
        return "that needs a custom bank";
    struct value mode = sim_get(sim, setting_named("picture-mode"));
    if (!value_fits_mode(value, &mode, &sim->identity))
        return "the profile does not belong to the picture mode";
    sim_put(sim, value);
    const struct setting *laser = setting_also_set(row, &sim->identity);
    if (laser) /* to 109, 219 and 160 for low, high and mid */
        sim_put(sim, &(struct value){laser, bytes_of(value->data.data[0] == '0'   ? "006D"
                                                     : value->data.data[0] == '1' ? "00DB"
                                                                                  : "00A0",
                                                     4)});
    if (setting_is(row, "picture-mode") && !value_equal(value, &mode))
        weather_after_mode_change(sim, loop_now(sim->loop));
    return NULL;
}

static const char *drive_lens(struct sim *sim, const struct value *value)
{
    if (value->data.data[0] == '0') {
        if (sim->motor == value->row)
            sim->motor = NULL;
        return NULL;
    }
    if (strcmp(now(sim, "lens-lock").text, "on") == 0)
        return "the lens is locked";
    if (sim->motor && sim->motor != value->row)
        return "another motor is running";
    if (value->row->type == TYPE_MOTOR) {
        sim->motor = value->row;
        sim->motor_started = loop_now(sim->loop);
    }
    return NULL;
}

static bool is_well_formed(const struct sim *sim, const struct value *value)
{
    const struct choice *choice = value_choice(value, &sim->identity);
    switch (value->row->type) {
    case TYPE_CHOICE:
        if (!choice_scope(value->row, &sim->identity))
            return value_has_shape(value);
        return choice ? choice_is_writable(value->row, choice)
                      : sim->answers == ANSWERS_UNVERIFIED && value_is_known(value, &sim->identity);
    case TYPE_MOTOR:
        return value->data.length == 1 && (value->data.data[0] | 1) == '1';
    case TYPE_ACTION:
    case TYPE_TABLE:
        return value->data.length == 0;
    default:
        return value_has_shape(value);
    }
}

static struct reaction operate(struct sim *sim, const struct value *value)
{
    const struct setting *row = value->row;
    const struct choice *choice = value_choice(value, &sim->identity);
    struct reaction reaction = {.ack = true};
    if (!is_well_formed(sim, value))
        return silence("the model has no such value");
    if (row->type == TYPE_TABLE) {
        const char *obstacle = table_obstacle(sim, row);
        return obstacle ? silence(obstacle) : (struct reaction){.ack = true, .table = row};
    }
    if (setting_is(row, "power") && sim->power == POWER_STANDBY &&
        ++sim->power_sendings < sim->faults.count[FAULT_POWER_TRIES])
        return silence("--fault power-tries");
    if (row == sim->motor &&
        loop_now(sim->loop) < sim->motor_started + sim->faults.time[FAULT_DEAF_STOP])
        return silence("--fault deaf-stop");
    if (setting_is(row, "power")) {
        reaction.ignored = sim_switch_power(sim, value->data.data[0] == '1');
    } else if (row->type == TYPE_MOTOR || row->type == TYPE_ACTION) {
        reaction.ignored = drive_lens(sim, value);
    } else if (setting_is(row, "lens-memory-save")) {
        sim->saved_memories |= 1U << (value->data.data[0] - '0');
    } else if (choice && choice_is_relative(choice)) {
        struct value input = sim_get(sim, row);
        input = value_neighbour(&input, &sim->identity, choice->data[0] == '+' ? 1 : -1);
        sim_put(sim, &input);
    } else {
        reaction.ignored = sim_apply(sim, value);
    }
    if (setting_is(row, "lens-memory"))
        reaction.takes = sim->lens_time + sim->faults.time[FAULT_SLOW_LENS];
    return reaction;
}

struct reaction sim_react(struct sim *sim, const struct bytes *frame)
{
    struct subject subject = meaning_subject(&sim->identity, frame);
    const struct setting *row = subject.value.row;
    bool enquiry = frame->data[0] == HEADER_ENQUIRY;
    settle_power(sim);
    if (!enquiry && frame->data[0] != HEADER_OPERATION)
        return silence("only a projector sends that header");
    if (frame_is_null(frame))
        return (struct reaction){.ack = true};
    if (!subject.key && (!row || (enquiry && subject.value.data.length)))
        return silence("the command is unknown");
    if (row ? !has(sim, row, enquiry ? ACCESS_READ : ACCESS_WRITE)
            : key_support(subject.key, &sim->identity) == UNSUPPORTED)
        return silence("this model is not known to have it");

    bool wakeful = row ? setting_is(row, "power") || setting_is(row, "model")
                       : starts_with(subject.key->name, "power-");
    if (sim->power != POWER_ON && !wakeful)
        return silence(sim->power == POWER_STANDBY ? "it is in standby"
                                                   : "it is warming or cooling");
    if (row)
        return enquiry ? answer(sim, frame, row) : operate(sim, &subject.value);

    struct reaction reaction = {.ack = true};
    if (frame_has_code(frame, "RC63") && strcmp(now(sim, "remote-code").text, "b") != 0)
        reaction.ignored = "the key is on remote code b, and the projector on a";
    else
        sim_press(sim, subject.key, &reaction);
    return reaction;
}
