/* What handset keys do to the simulator's settings. A key is named after what it changes. */
#include "sim/behaviour.h"

#include <string.h>

static const char *press_power(struct sim *sim, bool on)
{
    usec now = loop_now(sim->loop);
    bool confirmed = now < sim->off_key_until;
    sim->off_key_until = on || confirmed ? 0 : now + SECONDS(5);
    return on || confirmed ? sim_switch_power(sim, on) : NULL;
}

static const char *cycle(struct sim *sim, const struct value *from, const char *prefix)
{
    struct value value = *from;
    for (size_t tries = 0; tries < from->row->choice_count; tries++) {
        value = value_neighbour(&value, &sim->identity, 1);
        if (starts_with(value_text(&value, &sim->identity).text, prefix) && !sim_apply(sim, &value))
            return NULL;
    }
    return "there is nothing to go to";
}

void sim_press(struct sim *sim, const struct key *key, struct reaction *reaction)
{
    const char *suffix = "";
    bool user = strcmp(key->name, "user-cycle") == 0;
    const struct setting *setting =
        user ? setting_named("picture-mode") : key_setting(key, &suffix);
    if (!setting)
        return;
    if (setting_is(setting, "power")) {
        reaction->ignored = press_power(sim, strcmp(suffix, "on") == 0);
        return;
    }

    struct value value = sim_get(sim, setting);
    struct error error;
    int number;
    if (value_number(&value, &number) && key_is_jog(key)) {
        value = value_of_number(value.row, number + (strcmp(suffix, "plus") == 0 ? 1 : -1));
        reaction->ignored = sim_apply(sim, &value);
    } else if (user || strcmp(suffix, "cycle") == 0) {
        reaction->ignored = cycle(sim, &value, user ? "user" : "");
    } else if (setting->type == TYPE_CHOICE &&
               value_parse(value.row, &sim->identity,
                           starts_with(suffix, "minus-") ? suffix + strlen("minus") : suffix, false,
                           &value, &error)) {
        reaction->ignored = sim_apply(sim, &value);
    }
}
