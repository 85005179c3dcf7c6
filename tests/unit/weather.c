/* Every job, in seeded weather, judged by what the simulator really holds. DILA_SEEDS and
 * DILA_FIRST_SEED choose the runs, and DILA_TRACE shows their frames. */
#include "truth.h"

#include "base/portable.h"
#include "catalog/meaning.h"
#include "format/store.h"
#include "format/textfile.h"
#include "format/user/curve_file.h"
#include "judge.h"
#include "sim/weather.h"

#include <stdio.h>

/* What stands in a job's way besides the weather. It cannot end with exit 0 if that keeps a value
 * from it, and then counts as a success if it does all the rest. */
enum obstacle {
    OBSTACLE_NONE,
    OBSTACLE_GUEST,        /* a second dila writes, or takes a snapshot */
    OBSTACLE_REFUSAL,      /* of the brightness */
    OBSTACLE_HANDSET,      /* it has changed the contrast since dila did */
    OBSTACLE_INSTALLATION, /* it is not told, and the handset has chosen another */
    OBSTACLES,
};

struct run {
    struct rig *rig;
    struct theatre *theatre;
    unsigned seed;
    const char *misplaced; /* a fault, or "" */
    enum obstacle obstacle;
    struct truth wanted;
    struct truth
        wanted_in_hdr; /* if the job takes the place in use, and that changed at its start */
};

static void show(void *owner, const struct bytes *frame, const char *news)
{
    struct rig *rig = owner;
    printf("%9.3f %s %s\n", in_seconds(loop_now(rig->loop)),
           frame ? meaning_of_request(&rig->sim.identity, frame).text : "*", news ? news : "");
}

static void set_faults(struct run *run, const char *weather, bool refuses)
{
    rig_faults(run->rig, phrase_of("%s,%s,%s,%s", weather, run->misplaced,
                                   run->obstacle == OBSTACLE_INSTALLATION ? "mute=lens-memory" : "",
                                   refuses ? "ignore=brightness" : "")
                             .text);
}

static void start_weather(struct run *run, bool with_obstacles)
{
    struct sim *sim = &run->rig->sim;
    set_faults(run, phrase_of("weather=%u", run->seed).text,
               with_obstacles && run->obstacle == OBSTACLE_REFUSAL);
    if (with_obstacles && run->obstacle == OBSTACLE_HANDSET)
        sim_put_first(sim, "contrast", "-7");
    sim->weather = (struct weather){0};
    if (with_obstacles && run->obstacle == OBSTACLE_INSTALLATION)
        weather_change_installation(sim);
    if (getenv("DILA_TRACE"))
        sim->log = show;
}

static bool has_name(const char *line, const char *name)
{
    for (const char *at = line; (at = strstr(at, name)); at++)
        if ((at == line || at[-1] == ' ') && strchr(" :,;", at[strlen(name)]))
            return true;
    return false;
}

/* By its whole name, and with its place; or as a value that went astray. A line with no place is
 * enough for a value that is as it was meant to be. */
static bool is_named(const struct rig *rig, const struct cell *cell, bool is_as_meant)
{
    struct text all = {0};
    bool named = false;
    text_printf(&all, "%s%s%s", text_string(&rig->out), text_string(&rig->notices),
                rig->error.text);
    for (char *rest = all.data, *line; !named && (line = cut_at(&rest, "\n"));) {
        const char *open = strchr(line, '[');
        /* What a write also sets is told by that write. */
        const bool by_lamp =
            is_as_meant && setting_is(cell->row, "laser-power") && has_name(line, "lamp-power");
        if (!by_lamp && !has_name(line, cell->row->name) &&
            !has_name(line, setting_stored_name(cell->row)))
            continue;
        named = strstr(line, "may have gone to") || strstr(line, "may be in either") ||
                strstr(line, "may not be in") || strstr(line, "the value went there") ||
                ((is_as_meant || strstr(line, "left ") || strstr(line, "could not be put back")) &&
                 (open ? truth_is_at(&rig->sim, cell,
                                     phrase_of("%.*s", (int)strcspn(open + 1, "]"), open + 1).text)
                       : is_as_meant || !*cell->store.key));
    }
    text_free(&all);
    return named;
}

static void condemn(const struct run *run, const struct cell *cell, const char *why)
{
    fprintf(stderr, "%s%s\n", text_string(&run->rig->notices), run->rig->error.text);
    fail_msg("seed %u: %s in store %s %s", run->seed, cell->row->name, cell->store.key, why);
}

static bool is_kept_from_the_job(const struct run *run, const struct cell *cell)
{
    const struct sim *sim = &run->rig->sim;
    return run->obstacle == OBSTACLE_REFUSAL ? sim->faults.named[FAULT_IGNORE] == cell->row
           : run->obstacle == OBSTACLE_HANDSET
               ? setting_is(cell->row, "contrast") && memcmp(cell->data.data, "FFF9", 4) == 0
               : run->obstacle == OBSTACLE_INSTALLATION && sim->weather.installation_changes &&
                     setting_is(cell->row, "keystone-v");
}

/* Takes what the job cannot do out of what is wanted. True if there is any. */
static bool allow_for_obstacle(struct run *run)
{
    struct sim *sim = &run->rig->sim;
    bool any = false;
    for (const struct cell *cell = NULL; (cell = truth_differs(&run->wanted, sim, cell));) {
        for (size_t i = 0; is_kept_from_the_job(run, cell) && i < run->wanted.count; i++) {
            struct cell *wanted = &run->wanted.cells[i];
            if (wanted->row == cell->row && strcmp(wanted->store.key, cell->store.key) == 0) {
                wanted->data = cell->data;
                any = true;
            }
        }
    }
    return any;
}

static enum status run_beside_a_guest(struct run *run, const char *line)
{
    struct guest *guest =
        run->obstacle == OBSTACLE_GUEST
            ? guest_new(run->rig, run->seed % 2 ? "set tint 33" : "snapshot guest")
            : NULL;
    const enum status status = rig_run(run->rig, line);
    if (guest && guest->ended && guest->ok)
        fail_msg("seed %u: \"%s\" was done in the middle of \"%s\"", run->seed, guest->line, line);
    if (guest)
        guest_free(guest);
    if (status && getenv("DILA_SEEDS"))
        printf("seed %u: %s: %s\n%s", run->seed, line, run->rig->error.text,
               getenv("DILA_TRACE") ? text_string(&run->rig->notices) : "");
    return status;
}

/* Runs a line that should lead to run->wanted. True if it is a success. */
static bool judge(struct run *run, const char *line)
{
    struct rig *rig = run->rig;
    const struct sim *sim = &rig->sim;
    struct truth before = truth_of(sim);
    const bool obstructed = allow_for_obstacle(run),
               ok = run_beside_a_guest(run, line) == STATUS_OK;
    const struct cell *cell = truth_differs(&run->wanted, sim, NULL);
    const bool in_hdr = run->wanted_in_hdr.count && sim->weather.mode_changes, right = !cell;
    if (ok && cell && (!in_hdr || truth_differs(&run->wanted_in_hdr, sim, NULL)))
        condemn(run, cell, "is wrong after exit 0");
    if (ok && obstructed && !strstr(text_string(&rig->notices), "warning: recovered"))
        fail_msg("seed %u: %s passed over a value in silence", run->seed, line);
    for (cell = NULL; !ok && (cell = truth_differs(&before, sim, cell));) {
        const struct bytes wanted = truth_at(&run->wanted, sim, cell);
        if (!is_named(rig, cell, bytes_equal(&wanted, &cell->data)))
            condemn(run, cell, "is left changed, and not named");
    }
    truth_free(&before);
    /* The signal can keep the picture mode from it, too. */
    return ok || (right && (obstructed || (sim->weather.mode_changes &&
                                           strstr(rig->error.text, "is left alone"))));
}

static void want_the_present(struct run *run)
{
    truth_free(&run->wanted);
    run->wanted = truth_of(&run->rig->sim);
}

static bool has_gains(const struct run *run)
{
    return identity_is_from(&run->rig->sim.identity, "x35");
}

/* Two runs before it, in weather of their own, leave it a cache. */
static void carry_a_cache(struct run *run)
{
    for (unsigned earlier = 1; earlier <= 2; earlier++) {
        set_faults(run, phrase_of("weather=%u", run->seed + earlier * 1000000).text, false);
        run->rig->sim.weather = (struct weather){0};
        assert_ok(run->rig, "snapshot s");
        rig_restart(run->rig, 0);
        truth_load(&run->rig->sim, &run->wanted);
    }
}

static bool try_snapshot(struct run *run)
{
    const char *line = run->seed % 4 ? "snapshot s" : "snapshot --all-modes s";
    want_the_present(run);
    if (run->seed % 3 == 0)
        carry_a_cache(run);
    start_weather(run, false);
    remove("s");
    if (!judge(run, line))
        fail_msg("seed %u: %s", run->seed, run->rig->error.text);
    assert_snapshot_is("s", &run->wanted, &run->rig->sim);
    return true;
}

static bool try_installations(struct run *run)
{
    struct rig *rig = run->rig;
    if (run->obstacle == OBSTACLE_INSTALLATION) { /* it could not come back */
        run->obstacle = OBSTACLE_NONE;
        set_faults(run, "uneven", false);
    }
    want_the_present(run);
    if (run->seed % 4 < 2) {
        assert_ok(rig, "snapshot --installations s");
        sim_put_first(&rig->sim, "lens-memory", "2");
        assert_ok(rig, identity_has_installation_modes(&rig->sim.identity)
                           ? "set keystone-v 9; set installation-mode 1; set keystone-v 8"
                           : "set lens-memory 1; set contrast 8");
        start_weather(run, false);
        return judge(run, "restore --installations s");
    }
    start_weather(run, false);
    remove("s");
    const bool ok = judge(run, "snapshot --installations s");
    if (ok)
        assert_snapshot_is("s", &run->wanted, &rig->sim);
    return ok;
}

/* In two picture modes, a bank and the installation mode. */
static void change_much(struct run *run)
{
    struct rig *rig = run->rig;
    assert_ok(rig, "set contrast 1; set brightness 2; set lamp-power high; set gamma custom-3");
    if (has_gains(run))
        assert_ok(rig, "set gain-red -3; set offset-blue 4");
    if (identity_has_installation_modes(&rig->sim.identity))
        assert_ok(rig, "set keystone-v 3");
}

static bool try_restore(struct run *run)
{
    struct rig *rig = run->rig;
    if (run->obstacle == OBSTACLE_HANDSET) /* a restore is meant to overwrite that */
        run->obstacle = OBSTACLE_NONE;
    assert_ok(rig, "snapshot s");
    want_the_present(run);
    change_much(run);
    if (run->seed % 3 == 0)
        assert_ok(rig, "set picture-mode cinema");
    rig_restart(rig, 0);
    start_weather(run, true);
    return judge(run, "restore s");
}

static bool try_set(struct run *run)
{
    struct sim *sim = &run->rig->sim;
    const struct value mode = sim_get(sim, setting_named("picture-mode"));
    struct truth before = truth_of(sim);
    run->obstacle = run->obstacle == OBSTACLE_GUEST ? OBSTACLE_NONE : run->obstacle;
    run->rig->context.history.on = run->seed % 2;
    sim_put_first(sim, "picture-mode", WEATHER_HDR_MODES);
    sim_put_first(sim, "contrast", "33");
    sim_put(sim, &mode);
    run->wanted_in_hdr = truth_of(sim);
    truth_load(sim, &before);
    sim_put_first(sim, "contrast", "33");
    want_the_present(run);
    truth_load(sim, &before);
    truth_free(&before);
    start_weather(run, false);
    /* It is over in five frames, so the weather is brought forward. */
    sim->weather.next_spell = loop_now(sim->loop) + MS(1 + run->seed / 11 % 50 * 60);
    return judge(run, "set contrast 33");
}

/* Takes a snapshot, changes much, and restores it. `changed` gets the state in between. */
static void restore_in_one_step(struct run *run, struct truth *changed)
{
    struct rig *rig = run->rig;
    assert_ok(rig, "snapshot s");
    change_much(run);
    *changed = truth_of(&rig->sim);
    rig->context.history.on = true;
    assert_ok(rig, "restore s --force");
}

static bool try_undo(struct run *run)
{
    restore_in_one_step(run, &run->wanted);
    start_weather(run, true);
    return judge(run, "undo");
}

static bool try_redo(struct run *run)
{
    restore_in_one_step(run, &run->wanted);
    want_the_present(run);
    assert_ok(run->rig, "undo");
    start_weather(run, true);
    return judge(run, "redo");
}

struct death {
    struct rig *rig;
    size_t operations_left;
    struct truth projector;
    struct phrase path;
    char *record;
};

static void keep_record(void *owner, const char *path)
{
    struct death *death = owner;
    free(death->record);
    death->path = phrase_of("%s", path);
    death->record = get_file(path);
}

static void die_in_time(void *owner, const struct bytes *frame, const char *news)
{
    struct death *death = owner;
    (void)news;
    if (!frame || frame->data[0] != HEADER_OPERATION || frame_is_null(frame) ||
        !death->operations_left)
        return;
    death->operations_left--;
    truth_free(&death->projector);
    death->projector = truth_of(&death->rig->sim);
    store_list("jobs/", ".job", keep_record, death);
}

static bool try_recover(struct run *run)
{
    struct rig *rig = run->rig;
    struct death death = {rig, 2 + run->seed / 11 % 7};
    void (*const log)(void *, const struct bytes *, const char *) = rig->sim.log;
    assert_ok(rig, "snapshot s");
    change_much(run);
    want_the_present(run);
    rig->sim.log = die_in_time;
    rig->sim.owner = &death;
    assert_ok(rig, "restore s --force");
    rig->sim.log = log;
    rig->sim.owner = rig;
    rig_restart(rig, 0);
    truth_load(&rig->sim, &death.projector);
    put_file(death.path.text, death.record);
    /* A value that the job never came to is none of its way back. */
    if (run->obstacle == OBSTACLE_HANDSET && !strstr(death.record, "\tcontrast\t"))
        run->obstacle = OBSTACLE_NONE;
    truth_free(&death.projector);
    free(death.record);
    start_weather(run, true);
    return judge(run, "recover");
}

static bool try_flip(struct run *run)
{
    struct rig *rig = run->rig;
    want_the_present(run);
    assert_ok(rig,
              "mark; set contrast 41; set color-temp custom-2; set gamma custom-3; set gamma-value "
              "2.6; set picture-mode cinema; set contrast -41");
    struct truth present = truth_of(&rig->sim);
    start_weather(run, false);
    bool ok = judge(run, "flip");
    truth_free(&run->wanted);
    run->wanted = present;
    return ok && judge(run, "flip");
}

static struct truth with_curve(struct sim *sim, const struct curve *curve)
{
    struct truth before = truth_of(sim);
    for (size_t color = 0; color < COLORS; color++) {
        struct value table =
            curve_to_table(curve, color, setting_row(curve_setting(color), &sim->identity));
        sim_put(sim, &table);
    }
    struct truth after = truth_of(sim);
    truth_load(sim, &before);
    truth_free(&before);
    return after;
}

static bool try_curve_put(struct run *run)
{
    struct rig *rig = run->rig;
    struct curve_file file;
    assert_ok(rig, "curve make g --gamma 2.4");
    char *text = get_file("g");
    assert_true(curve_parse(text, "g", &file, &rig->error));
    free(text);
    const struct value mode = sim_get(&rig->sim, setting_named("picture-mode"));
    sim_put_first(&rig->sim, "picture-mode", WEATHER_HDR_MODES);
    run->wanted_in_hdr = with_curve(&rig->sim, &file.curve);
    sim_put(&rig->sim, &mode);
    run->wanted = with_curve(&rig->sim, &file.curve);
    start_weather(run, false);
    return judge(run, "curve put g --force");
}

static bool try_selftest(struct run *run)
{
    want_the_present(run);
    start_weather(run, false);
    return judge(run, "selftest --yes");
}

/* The gains and the tables, in one place. */
static bool is_calibrated(const struct sim *sim, const struct cell *cell)
{
    return (starts_with(cell->row->name, "gain-") || setting_is_gamma_table(cell->row)) &&
           (truth_is_at(sim, cell, "") ||
            (sim->weather.mode_changes && truth_is_at(sim, cell, "picture-mode natural")));
}

static bool try_calibrate(struct run *run)
{
    struct rig *rig = run->rig;
    truth_load(&rig->sim, &(struct truth){0});
    want_the_present(run);
    start_weather(run, false);
    /* A change of picture mode rightly ends a calibration, so three runs in four have none. */
    if (run->seed % 4)
        rig->sim.weather.mode_changed_at = SECONDS(1e9);
    const bool ok = run_beside_a_guest(run, "calibrate") == STATUS_OK,
               kept = ok || strstr(rig->error.text, "The result is kept");
    for (const struct cell *cell = NULL; (cell = truth_differs(&run->wanted, &rig->sim, cell));)
        if (kept ? !is_calibrated(&rig->sim, cell) : !is_named(rig, cell, false))
            condemn(run, cell, "is left changed, and not named");
    if (!ok)
        return false;
    rig->sim.weather.no_signal_until = 0;
    struct judgement greys = judge_greys(&run->theatre->display, 0);
    if (greys.mean > 0.4 && rig->sim.weather.mode_changes) { /* after its last frame but one */
        weather_change_signal(&rig->sim);
        greys = judge_greys(&run->theatre->display, 0);
    }
    if (greys.mean > 0.4 || greys.worst > 1.2)
        fail_msg("seed %u: exit 0 with a mean of %.2f, worst %.2f", run->seed, greys.mean,
                 greys.worst);
    return true;
}

/* On some seeds, a value is kept in another place than the catalogue says. */
static void draw_faults(struct run *run, struct random *random)
{
    static const char *const faults[] = {
        "", "", "", "", "", "", "", "", "", "shared=lamp-power", "per-mode=gain-red"};
    run->misplaced = faults[(size_t)(random_unit(random) * 1000) % COUNT_OF(faults)];
    /* Half of the runs have no obstacle. */
    const unsigned draw = (unsigned)(random_unit(random) * 2 * (OBSTACLES - 1));
    run->obstacle = draw < OBSTACLES - 1 ? OBSTACLE_NONE : draw - (OBSTACLES - 2);
    if (run->obstacle == OBSTACLE_INSTALLATION &&
        !identity_has_installation_modes(&run->rig->sim.identity))
        run->obstacle = OBSTACLE_NONE;
    set_faults(run, "uneven=0.02", false);
}

static unsigned from_environment(const char *name, unsigned otherwise)
{
    const char *text = getenv(name);
    return text ? (unsigned)strtoul(text, NULL, 10) : otherwise;
}

TEST(no_job_saves_or_writes_a_wrong_value_in_any_weather)
{
    static const struct {
        const char *name;
        bool (*run)(struct run *run);
        unsigned floor; /* percent of runs with exit 0: giving up would be safe, but no use */
    } jobs[] = {{"snapshot", try_snapshot, 100},
                {"restore", try_restore, 95},
                {"undo", try_undo, 95},
                {"flip", try_flip, 95},
                {"curve put", try_curve_put, 95},
                {"selftest", try_selftest, 85},
                {"calibrate", try_calibrate, 70},
                {"set", try_set, 85},
                {"redo", try_redo, 95},
                {"recover", try_recover, 95},
                {"--installations", try_installations, 95}};
    static const char *const models[] = {"RS520", "NZ8", "NX7", "NZ800", "RS45"};
    unsigned first = from_environment("DILA_FIRST_SEED", 1),
             count = from_environment("DILA_SEEDS", 700);
    unsigned runs[COUNT_OF(jobs)] = {0}, successes[COUNT_OF(jobs)] = {0};
    for (unsigned seed = first; seed < first + count; seed++) {
        size_t job = seed % COUNT_OF(jobs), setup = seed / COUNT_OF(jobs);
        struct theatre *theatre =
            theatre_new(models[setup / 2 % COUNT_OF(models)], setup % 2 ? BY_LAN : BY_WIRE, seed);
        struct run run = {theatre->rig, theatre, seed};
        struct random random = random_seeded(seed);
        draw_faults(&run, &random);
        truth_fill(&run.rig->sim, seed);
        sim_put_first(&run.rig->sim, "contrast", "12");
        /* Two installation modes that agree on a value cannot be told apart by it. */
        for (int mode = 2; mode; mode--) {
            sim_put_first(&run.rig->sim, "lens-memory", phrase_of("%d", mode).text);
            sim_put_first(&run.rig->sim, "keystone-v", phrase_of("%d", mode).text);
        }
        runs[job]++;
        successes[job] += jobs[job].run(&run);
        truth_free(&run.wanted);
        truth_free(&run.wanted_in_hdr);
        theatre_free(theatre);
    }
    for (size_t job = 0; job < COUNT_OF(jobs); job++) {
        printf("%-15s %u runs, %u successes\n", jobs[job].name, runs[job], successes[job]);
    }
    for (size_t job = 0; job < COUNT_OF(jobs); job++)
        assert_in_range(successes[job], runs[job] * jobs[job].floor / 100, runs[job]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_job_saves_or_writes_a_wrong_value_in_any_weather),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
