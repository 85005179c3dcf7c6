/* The simulator's memory: a value for each setting, in each picture mode and bank. */
#include "sim/sim.h"

#include "catalog/rule.h"
#include "sim/stores.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void sim_init(struct sim *sim, struct loop *loop, const struct identity *identity)
{
    *sim = (struct sim){.loop = loop,
                        .identity = *identity,
                        .warm_up = SECONDS(5),
                        .cool_down = SECONDS(5),
                        .table_top = GAMMA_TOP,
                        .power = POWER_ON,
                        .fd = -1,
                        .ignored_fd = -1};
}

const char *sim_assumed_series(const struct sim *sim)
{
    return sim->answers == ANSWERS_LIKELY ? rule_value(RULE_BORROWS, "", &sim->identity) : NULL;
}

void sim_release(struct sim *sim)
{
    task_stop(sim->server);
    free(sim->cells);
    if (sim->ignored_fd >= 0)
        close(sim->ignored_fd);
}

void sim_log(struct sim *sim, const struct bytes *frame, const char *news)
{
    if (sim->log)
        sim->log(sim->owner, frame, news);
}

static struct value first_of(struct sim *sim, const struct setting *row, const char *candidates)
{
    struct value value = {.row = row};
    struct error error;
    for (const char *at = candidates; *(at += strspn(at, " ")); at += strcspn(at, " "))
        if (value_parse(row, &sim->identity, phrase_of("%.*s", (int)strcspn(at, " "), at).text,
                        false, &value, &error))
            return value;
    if (row->type == TYPE_NUMBER)
        return value_of_number(row, 0);
    const struct choice *first =
        row->type == TYPE_CHOICE ? choice_after(row, &sim->identity, NULL) : NULL;
    for (size_t i = 0; !first && i < row->choice_count; i++)
        if (row->choices[i].models & choice_scope(row, &sim->identity) ||
            i + 1 == row->choice_count)
            first = &row->choices[i];
    if (!first && row->type == TYPE_CHOICE) /* no document lists its values */
        value.data = bytes_of("00", 2);
    return first ? value_of_choice(row, first) : value;
}

static struct value factory_value(struct sim *sim, const struct setting *row)
{
    static const struct {
        const char *name, *candidates;
    } defaults[] = {
        {"input", "hdmi1"},
        {"picture-mode", "natural"},
        {"color-profile", "standard bt-709"},
        {"color-temp", "6500k"},
        {"color-temp-correction", "6500k"},
        {"gamma", "custom-1"},
        {"gamma-value", "import 2.2"},
        {"mask", "off"},
        {"aspect", "16:9 auto"},
        {"source", "1080p-24"},
        {"colorimetry", "bt-709"},
        {"language", "english"},
        {"discovery", "on"},
        {"light-hours", "412"},
        {"laser-power", "0"},
        {"resolution-h", "1920"},
        {"resolution-v", "1080"},
        {"frequency-h", "2700"},
        {"frequency-v", "2400"},
        {"firmware", "0100PJ"},
        {"mac-address", "020000000001"},
    };
    struct value value = {.row = row};
    if (row->type == TYPE_TABLE) {
        for (int i = 0; i < TABLE_ENTRIES; i++)
            value_set_table_entry(&value, (size_t)i,
                                  setting_is_gamma_table(row) ? (i * sim->table_top + 127) / 255
                                                              : 0);
        return value;
    }
    if (row->type == TYPE_NAME) {
        const char *kind = starts_with(row->name, "user") ? "USER" : "LENS",
                   *number = strrchr(row->name, '-');
        value.data = bytes_of(
            phrase_of("%s %-20s", number ? kind : "", number ? number + 1 : "").text, row->size);
        return value;
    }
    if (setting_is(row, "firmware") &&
        rule_value(RULE_FROM_FIRMWARE, "laser-power", &sim->identity))
        return first_of(sim, row, "0300PJ");
    if (setting_is(row, "color-profile-in-use")) {
        struct value profile = sim_get(sim, row->selector);
        return first_of(sim, row,
                        phrase_of("%s bt-709", value_text(&profile, &sim->identity).text).text);
    }
    if (setting_is(row, "color-profile") || setting_is(row, "gamma")) {
        const struct value in_use = sim_get(sim, setting_named("picture-mode"));
        const struct phrase mode = value_text(&in_use, &sim->identity);
        const char *profiles = profiles_of_mode(&sim->identity, mode.text);
        if (has_word("hdr hdr10 hlg", mode.text))
            return first_of(sim, row,
                            setting_is(row, "gamma") ? "custom-2" : "bt-2020-normal bt-2020");
        if (profiles && setting_is(row, "color-profile"))
            return first_of(sim, row, profiles);
    }
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        if (setting_is(row, defaults[i].name))
            return first_of(sim, row, defaults[i].candidates);
    return first_of(sim, row, "");
}

static struct cell *cell_in_use(struct sim *sim, const struct setting *row, struct store *store)
{
    *store = store_in_use(sim, row);
    for (size_t i = 0; i < sim->cell_count; i++)
        if (sim->cells[i].row == row && strcmp(sim->cells[i].store.key, store->key) == 0)
            return &sim->cells[i];
    return NULL;
}

struct value sim_get(struct sim *sim, const struct setting *setting)
{
    const struct setting *row = setting_row(setting->first, &sim->identity);
    struct store store;
    const struct cell *cell = cell_in_use(sim, row, &store);
    return cell ? (struct value){row, cell->data} : factory_value(sim, row);
}

void sim_put(struct sim *sim, const struct value *value)
{
    struct store store;
    struct cell *cell = cell_in_use(sim, value->row, &store);
    if (!cell) {
        sim->cells = grow(sim->cells, sim->cell_count, sizeof *sim->cells);
        cell = &sim->cells[sim->cell_count++];
    }
    *cell = (struct cell){value->row, store, value->data};
}

void sim_put_first(struct sim *sim, const char *name, const char *candidates)
{
    struct value value =
        first_of(sim, setting_row(setting_named(name), &sim->identity), candidates);
    sim_put(sim, &value);
}
