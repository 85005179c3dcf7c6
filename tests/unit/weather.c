/* Every job, in seeded weather, judged by what the simulator really holds. DILA_SEEDS and
 * DILA_FIRST_SEED choose the runs, and DILA_TRACE shows their frames. */
#include "truth.h"

#include "catalog/meaning.h"
#include "format/textfile.h"
#include "format/user/curve_file.h"
#include "judge.h"
#include "sim/weather.h"

#include <stdio.h>

struct run {
    struct rig *rig;
    struct theatre *theatre;
    unsigned seed;
    const char *misplaced; /* a fault, or "" */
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

static void start_weather(struct run *run)
{
    rig_faults(run->rig, phrase_of("weather=%u,%s", run->seed, run->misplaced).text);
    run->rig->sim.weather = (struct weather){0};
    if (getenv("DILA_TRACE"))
        run->rig->sim.log = show;
}

static bool is_told(const struct rig *rig, const char *words)
{
    return strstr(text_string(&rig->out), words) || strstr(text_string(&rig->notices), words) ||
           strstr(rig->error.text, words);
}

static void condemn(const struct run *run, const struct cell *cell, const char *why)
{
    fail_msg("seed %u: %s in store %s %s\n%.3000s%s", run->seed, cell->row->name, cell->store.key,
             why, text_string(&run->rig->notices), run->rig->error.text);
}

/* Runs a line that should lead to run->wanted. True if it exits with 0. */
static bool judge(struct run *run, const char *line)
{
    struct rig *rig = run->rig;
    const struct sim *sim = &rig->sim;
    struct truth before = truth_of(sim);
    bool ok = rig_run(rig, line) == STATUS_OK;
    const struct cell *cell = truth_differs(&run->wanted, sim, NULL);
    bool in_hdr = run->wanted_in_hdr.count && sim->weather.mode_changes;
    if (ok && cell && (!in_hdr || truth_differs(&run->wanted_in_hdr, sim, NULL)))
        condemn(run, cell, "is wrong after exit 0");
    for (cell = NULL; !ok && (cell = truth_differs(&before, sim, cell));) {
        struct bytes wanted = truth_at(&run->wanted, sim, cell);
        if (!is_told(rig, cell->row->name))
            condemn(run, cell, "is left changed, and not named");
        if (!bytes_equal(&wanted, &cell->data) && !is_told(rig, "the place changed") &&
            !is_told(rig, "left "))
            condemn(run, cell, "was written out of place, and that is not reported");
    }
    if (!ok && getenv("DILA_SEEDS"))
        printf("seed %u: %s: %s\n%s", run->seed, line, rig->error.text,
               getenv("DILA_TRACE") ? text_string(&rig->notices) : "");
    truth_free(&before);
    return ok;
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
        rig_faults(run->rig,
                   phrase_of("weather=%u,%s", run->seed + earlier * 1000000, run->misplaced).text);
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
    start_weather(run);
    remove("s");
    if (!judge(run, line))
        fail_msg("seed %u: %s", run->seed, run->rig->error.text);
    assert_snapshot_is("s", &run->wanted, &run->rig->sim);
    return true;
}

static bool try_restore(struct run *run)
{
    struct rig *rig = run->rig;
    assert_ok(rig, "snapshot s");
    want_the_present(run);
    assert_ok(rig, "set contrast 1; set brightness 2; set lamp-power high; set gamma custom-3; set "
                   "anamorphic a");
    if (has_gains(run))
        assert_ok(rig, "set gain-red -3; set offset-blue 4");
    if (run->seed % 3 == 0)
        assert_ok(rig, "set picture-mode cinema");
    rig_restart(rig, 0);
    start_weather(run);
    return judge(run, "restore s");
}

static bool try_undo(struct run *run)
{
    struct rig *rig = run->rig;
    assert_ok(rig, "set contrast 49; set brightness 49");
    rig->context.history.on = true;
    want_the_present(run);
    assert_ok(rig, "set contrast 50; set brightness 50");
    start_weather(run);
    struct truth original = run->wanted, changed = truth_of(&rig->sim);
    struct cell last = {setting_row(setting_named("brightness"), &rig->sim.identity)};
    /* Half way, the brightness is back and the contrast is not. */
    for (size_t i = 0; i < changed.count; i++)
        if (changed.cells[i].row == last.row)
            changed.cells[i].data = truth_at(&original, &rig->sim, &changed.cells[i]);
    run->wanted = changed;
    bool ok = judge(run, "undo");
    truth_free(&run->wanted);
    run->wanted = original;
    return ok && judge(run, "undo");
}

static bool try_flip(struct run *run)
{
    struct rig *rig = run->rig;
    want_the_present(run);
    assert_ok(rig,
              "mark; set contrast 41; set color-temp custom-2; set gamma custom-3; set gamma-value "
              "2.6; set picture-mode cinema; set contrast -41");
    struct truth present = truth_of(&rig->sim);
    start_weather(run);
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
    start_weather(run);
    return judge(run, "curve put g --force");
}

static bool try_selftest(struct run *run)
{
    want_the_present(run);
    start_weather(run);
    return judge(run, "selftest --yes");
}

static bool try_calibrate(struct run *run)
{
    struct rig *rig = run->rig;
    truth_load(&rig->sim, &(struct truth){0});
    want_the_present(run);
    start_weather(run);
    /* A change of picture mode rightly ends a calibration, so three runs in four have none. */
    if (run->seed % 4)
        rig->sim.weather.mode_changed_at = SECONDS(1e9);
    if (rig_run(rig, "calibrate") != STATUS_OK) {
        for (const struct cell *cell = NULL; (cell = truth_differs(&run->wanted, &rig->sim, cell));)
            if (!is_told(rig, cell->row->name) && !is_told(rig, "The result is kept"))
                condemn(run, cell, "is left changed, and not named");
        if (getenv("DILA_SEEDS"))
            printf("seed %u: calibrate: %s\n", run->seed, rig->error.text);
        return false;
    }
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
static void misplace(struct run *run)
{
    static const char *const faults[] = {
        "", "", "", "", "", "", "", "", "", "shared=lamp-power", "per-mode=gain-red"};
    rig_faults(run->rig, faults[run->seed % COUNT_OF(faults)]);
    run->misplaced = faults[run->seed % COUNT_OF(faults)];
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
    } jobs[] = {{"snapshot", try_snapshot, 100},  {"restore", try_restore, 95},
                {"undo", try_undo, 95},           {"flip", try_flip, 95},
                {"curve put", try_curve_put, 95}, {"selftest", try_selftest, 85},
                {"calibrate", try_calibrate, 70}};
    static const char *const models[] = {"RS520", "NZ8", "NX7", "NZ800", "RS45"};
    unsigned first = from_environment("DILA_FIRST_SEED", 1),
             count = from_environment("DILA_SEEDS", 700);
    unsigned runs[COUNT_OF(jobs)] = {0}, successes[COUNT_OF(jobs)] = {0};
    for (unsigned seed = first; seed < first + count; seed++) {
        size_t job = seed % COUNT_OF(jobs), setup = seed / COUNT_OF(jobs);
        struct theatre *theatre =
            theatre_new(models[setup / 2 % COUNT_OF(models)], setup % 2 ? BY_LAN : BY_WIRE, seed);
        struct run run = {theatre->rig, theatre, seed};
        misplace(&run);
        truth_fill(&run.rig->sim, seed);
        runs[job]++;
        successes[job] += jobs[job].run(&run);
        truth_free(&run.wanted);
        truth_free(&run.wanted_in_hdr);
        theatre_free(theatre);
    }
    for (size_t job = 0; job < COUNT_OF(jobs); job++) {
        printf("%-9s %u runs, %u with exit 0\n", jobs[job].name, runs[job], successes[job]);
        assert_in_range(successes[job], runs[job] * jobs[job].floor / 100, runs[job]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_job_saves_or_writes_a_wrong_value_in_any_weather),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
