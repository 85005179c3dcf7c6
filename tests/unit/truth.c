#include "truth.h"

#include "base/portable.h"
#include "catalog/spelling.h"
#include "format/own/snapshot.h"
#include "sim/behaviour.h"
#include "sim/stores.h"
#include "sim/weather.h"

static struct cell *copy_cells(const struct cell *cells, size_t count)
{
    struct cell *copy = NULL;
    for (size_t i = 0; i < count; i++) {
        copy = grow(copy, i, sizeof *copy);
        copy[i] = cells[i];
    }
    return copy;
}

struct truth truth_of(const struct sim *sim)
{
    return (struct truth){copy_cells(sim->cells, sim->cell_count), sim->cell_count};
}

void truth_load(struct sim *sim, const struct truth *truth)
{
    free(sim->cells);
    sim->cells = copy_cells(truth->cells, truth->count);
    sim->cell_count = truth->count;
}

void truth_free(struct truth *truth)
{
    free(truth->cells);
    *truth = (struct truth){0};
}

static void fill_mode(struct sim *sim, const char *bank, unsigned *next)
{
    int low, high;
    sim_put_first(sim, "gamma", bank);
    for (const struct setting *setting = NULL; (setting = setting_after(setting));) {
        const struct setting *row = setting_row(setting, &sim->identity);
        if (row->type == TYPE_NUMBER && setting_is_saved(setting) &&
            value_range(row, &low, &high)) {
            struct value value =
                value_of_number(row, low + (int)(++*next % (unsigned)(high - low + 1)));
            sim_put(sim, &value);
        }
    }
}

void truth_fill(struct sim *sim, unsigned seed)
{
    const struct value mode = sim_get(sim, setting_named("picture-mode"));
    sim_put_first(sim, "picture-mode", WEATHER_HDR_MODES);
    fill_mode(sim, "custom-2", &seed);
    sim_put(sim, &mode);
    sim_put_first(sim, "lens-memory", "2");
    fill_mode(sim, "custom-1", &seed);
    sim_put_first(sim, "lens-memory", "1");
    fill_mode(sim, "custom-1", &seed);
}

static struct sim blank_like(const struct sim *sim)
{
    struct sim blank;
    sim_init(&blank, sim->loop, &sim->identity);
    blank.answers = sim->answers;
    memcpy(blank.faults.named, sim->faults.named, sizeof blank.faults.named);
    return blank;
}

struct bytes truth_at(const struct truth *truth, const struct sim *sim, const struct cell *cell)
{
    for (size_t i = 0; i < truth->count; i++)
        if (truth->cells[i].row == cell->row &&
            strcmp(truth->cells[i].store.key, cell->store.key) == 0)
            return truth->cells[i].data;
    struct sim factory = blank_like(sim);
    /* What these start with depends on the picture mode. */
    if (has_word("color-profile gamma", cell->row->name) && *cell->store.key)
        sim_put(&factory,
                &(struct value){setting_row(setting_named("picture-mode"), &sim->identity),
                                bytes_of(cell->store.key, strcspn(cell->store.key, "/"))});
    const struct bytes data = sim_get(&factory, cell->row).data;
    free(factory.cells);
    return data;
}

const struct cell *truth_differs(const struct truth *truth, const struct sim *sim,
                                 const struct cell *after)
{
    for (size_t i = after ? (size_t)(after - sim->cells) + 1 : 0; i < sim->cell_count; i++) {
        const struct cell *cell = &sim->cells[i];
        struct bytes wanted = truth_at(truth, sim, cell);
        if (!bytes_equal(&wanted, &cell->data) && !setting_has(cell->row, TRAIT_SIGNAL) &&
            !(sim->weather.mode_changes && setting_is(cell->row, "picture-mode")) &&
            !(sim->weather.installation_changes && setting_is(cell->row, "lens-memory")))
            return cell;
    }
    return NULL;
}

static void choose(struct sim *sim, const struct setting *selector, const char *text)
{
    struct value value;
    struct error error;
    assert_true(spelling_parse(setting_row(selector, &sim->identity), &sim->identity, text, &value,
                               &error));
    sim_put(sim, &value);
}

bool truth_is_at(const struct sim *sim, const struct cell *cell, const char *place)
{
    struct sim there = blank_like(sim);
    struct phrase steps = phrase_of("%s", place);
    truth_load(&there, &(struct truth){sim->cells, sim->cell_count});
    for (char *rest = steps.text, *step; *place && (step = cut_at(&rest, ","));) {
        step = trim(step);
        const struct setting *selector = setting_find(cut_at(&step, " "), NULL);
        choose(&there, selector, step);
    }
    const bool same = strcmp(store_in_use(&there, cell->row).key, cell->store.key) == 0;
    sim_release(&there);
    return same;
}

static bool is_answered(struct sim *sim, const struct setting *setting)
{
    struct bytes enquiry =
        frame_build(HEADER_ENQUIRY, setting_row(setting, &sim->identity)->code, NULL);
    return sim_react(sim, &enquiry).ack;
}

static void assert_section_is(const struct section *section, struct sim *calm)
{
    for (const struct entry *entry = section->entries; entry < section->entries + section->count;
         entry++) {
        struct value held = sim_get(calm, entry->setting);
        char *text = spelling_of(&held, &calm->identity);
        if (entry->unread ? is_answered(calm, entry->setting) : strcmp(text, entry->text) != 0)
            fail_msg("%s%s is saved as \"%.60s\", and is %.60s", place_prefix(&section->place).text,
                     entry->setting->name, entry->text, text);
        free(text);
    }
}

void assert_snapshot_is(const char *path, const struct truth *truth, const struct sim *sim)
{
    const struct setting *mode = setting_named("picture-mode"),
                         *installation = setting_named("lens-memory");
    struct sim calm = blank_like(sim);
    struct snapshot file;
    struct error error;
    char *text = get_file(path);
    assert_true(snapshot_parse(text, path, &file, &error));
    for (const struct section *section = file.sections; section < file.sections + file.count;
         section++) {
        truth_load(&calm, truth);
        if (sim->weather.mode_changes)
            choose(&calm, mode, section_entry(file.sections, mode)->text);
        if (sim->weather.installation_changes)
            choose(&calm, installation, section_entry(file.sections, installation)->text);
        for (size_t i = 0; i < section->place.depth; i++)
            choose(&calm, section->place.steps[i].setting, section->place.steps[i].text);
        assert_section_is(section, &calm);
        for (const struct setting *setting = NULL;
             section == file.sections && (setting = setting_after(setting));)
            if (setting_is_saved(setting) && setting_is_offered(setting, &calm.identity) &&
                is_answered(&calm, setting) && !section_entry(section, setting))
                fail_msg("%s is not in the snapshot", setting->name);
    }
    sim_release(&calm);
    snapshot_free(&file);
    free(text);
}

struct rig *filled(const char *model, enum wiring wiring, const char *faults)
{
    struct rig *rig = rig_new(model, wiring, faults);
    truth_fill(&rig->sim, 7);
    return rig;
}

void assert_holds(const struct rig *rig, struct truth *truth)
{
    const struct cell *cell = truth_differs(truth, &rig->sim, NULL);
    if (cell)
        fail_msg("%s in store %s is wrong\n%s%s", cell->row->name, cell->store.key,
                 text_string(&rig->notices), rig->error.text);
    truth_free(truth);
}

void assert_snapshot_is_right(struct rig *rig, const char *line)
{
    struct truth truth = truth_of(&rig->sim);
    remove("s");
    assert_ok(rig, line);
    assert_snapshot_is("s", &truth, &rig->sim);
    assert_holds(rig, &truth);
}

struct phrase held(struct rig *rig, const char *name)
{
    struct value value = sim_get(&rig->sim, setting_named(name));
    return value_text(&value, &rig->sim.identity);
}
