/* Every job is killed at every frame. One run of a job notes what the projector and the disk hold
 * whenever either has changed; each such pair is what a kill there would leave, and is recovered.
 */
#include "judge.h"
#include "truth.h"

#include "format/own/recovery_record.h"
#include "format/store.h"
#include "sim/weather.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

struct remains {
    struct truth projector;
    char *record;
};

struct watch {
    struct rig *rig;
    struct remains *items;
    size_t count;
    struct phrase path;
};

static void find_record(void *owner, const char *path)
{
    ((struct watch *)owner)->path = phrase_of("%s", path);
}

static void add_remains(struct watch *watch, struct truth projector, const char *record)
{
    watch->items = grow(watch->items, watch->count, sizeof *watch->items);
    watch->items[watch->count++] = (struct remains){projector, duplicate(record)};
}

static void note_remains(void *owner, const struct bytes *frame, const char *news)
{
    struct watch *watch = owner;
    struct sim *sim = &watch->rig->sim;
    (void)frame, (void)news;
    if (!*watch->path.text)
        store_list("jobs/", ".job", find_record, watch);
    char *record = *watch->path.text ? get_file(watch->path.text) : duplicate("");
    /* The frame may also have been lost with the process that sent it. */
    if (strcmp(record, watch->items[watch->count - 1].record) != 0) {
        const struct truth *last = &watch->items[watch->count - 1].projector;
        add_remains(watch, truth_of(&(struct sim){.cells = last->cells, .cell_count = last->count}),
                    record);
    }
    if (truth_differs(&watch->items[watch->count - 1].projector, sim, NULL))
        add_remains(watch, truth_of(sim), record);
    free(record);
}

/* The first of what it gives is the state before. */
static struct watch watch_line(struct rig *rig, const char *line)
{
    struct watch watch = {rig};
    void (*const log)(void *, const struct bytes *, const char *) = rig->sim.log;
    add_remains(&watch, truth_of(&rig->sim), "");
    rig->sim.log = note_remains;
    rig->sim.owner = &watch;
    enum status status = rig_run(rig, line);
    rig->sim.log = log;
    rig->sim.owner = rig;
    if (status != STATUS_OK)
        fail_msg("%s: %s\n%s", line, rig->error.text, text_string(&rig->notices));
    assert_false(record_any_unfinished());
    return watch;
}

static void watch_free(struct watch *watch)
{
    for (size_t i = 0; i < watch->count; i++) {
        truth_free(&watch->items[i].projector);
        free(watch->items[i].record);
    }
    free(watch->items);
}

static void die_at(const struct watch *watch, size_t index)
{
    rig_restart(watch->rig, 0);
    truth_load(&watch->rig->sim, &watch->items[index].projector);
    put_file(watch->path.text, watch->items[index].record);
}

static void assert_as_before(struct rig *rig, const struct truth *before, const char *line,
                             size_t index)
{
    const struct cell *cell = truth_differs(before, &rig->sim, NULL);
    if (cell)
        fail_msg("%s, killed at %zu: %s in store %s is wrong\n%s%s", line, index, cell->row->name,
                 cell->store.key, text_string(&rig->notices), rig->error.text);
    assert_false(record_any_unfinished());
}

static void kill_everywhere(struct rig *rig, const char *line)
{
    struct watch job = watch_line(rig, line);
    assert_in_range(job.count, 3, 10000);
    for (size_t i = 1; i < job.count; i++) {
        die_at(&job, i);
        if (i != job.count / 2) {
            assert_ok(rig, "recover");
            assert_as_before(rig, &job.items[0].projector, line, i);
            continue;
        }
        struct watch recovery = watch_line(rig, "recover");
        for (size_t j = 1; j < recovery.count; j++) {
            die_at(&recovery, j);
            assert_ok(rig, "recover");
            assert_as_before(rig, &job.items[0].projector, "recover", j);
        }
        watch_free(&recovery);
    }
    watch_free(&job);
}

#define CHANGES                                                                              \
    "set contrast 1; set lamp-power high; set gamma custom-3; set picture-mode cinema; set " \
    "brightness 2; set color-temp custom-2; set anamorphic a"

static const char *const jobs[][2] = {
    {"status", "snapshot --all-modes s"},
    {"snapshot --all-modes s", "diff --all-modes s"},
    {"snapshot --all-modes s; curve make g --gamma 2.4; curve put g --force; " CHANGES
     "; set picture-mode user-1; set contrast 3",
     "restore s"},
    {"curve make g --gamma 2.4", "curve put g --force"},
    {"mark; " CHANGES, "flip"},
    {"mark; snapshot s; " CHANGES "; restore s", "undo"},
    {"status", "align red 1 1 2 3"},
    {"mark; snapshot s; " CHANGES "; restore s; undo", "redo"},
};

static struct rig *prepared(const char *model, enum wiring wiring, size_t job)
{
    struct rig *rig = filled(model, wiring, "");
    rig->sim.answers = starts_with(model, "RS45") ? ANSWERS_UNVERIFIED : ANSWERS_LIKELY;
    assert_ok(rig, jobs[job][0]);
    return rig;
}

TEST(every_job_killed_at_any_frame_is_recovered_exactly_and_so_is_recover)
{
    static const char *const models[] = {"RS45", "RS520", "NZ8", "NZ800"};
    for (size_t model = 0; model < COUNT_OF(models); model++) {
        for (size_t job = 0; job < COUNT_OF(jobs); job++) {
            struct rig *rig = prepared(models[model], (model + job) % 2 ? BY_LAN : BY_WIRE, job);
            kill_everywhere(rig, jobs[job][1]);
            rig_free(rig);
        }
    }
}

TEST(walk_through_installation_modes_killed_at_any_frame_is_recovered_exactly)
{
    struct rig *rig = filled("NZ8", BY_LAN, "");
    kill_everywhere(rig, "snapshot --installations s");
    assert_ok(
        rig,
        "set keystone-v 3; set installation-mode 2; set keystone-v 4; set installation-mode 3");
    kill_everywhere(rig, "restore --installations s");
    rig_free(rig);
}

TEST(selftest_killed_at_any_frame_is_recovered_exactly)
{
    struct rig *rig = filled("RS45", BY_LAN, "");
    kill_everywhere(rig, "selftest --yes");
    rig_free(rig);
}

TEST(calibrate_killed_at_any_frame_is_recovered_exactly)
{
    struct theatre *theatre = theatre_new("RS520", BY_LAN, 1);
    kill_everywhere(theatre->rig, "calibrate --gamut bt709");
    theatre_free(theatre);
}

TEST(dead_job_is_told_of_and_stops_jobs_that_write_until_it_is_settled)
{
    static const char *const readers[] = {"status",     "get power",           "doctor",
                                          "snapshot t", "restore s --dry-run", "set tint 1"};
    static const char *const writers[] = {"restore s", "snapshot --all-modes t", "curve put g",
                                          "selftest --yes", "align red 1 1 1 1"};
    struct rig *rig = prepared("RS520", BY_LAN, 2);
    struct watch job = watch_line(rig, "restore s");
    die_at(&job, job.count / 2);
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        assert_ok(rig, readers[i]);
        assert_has(rig->notices.data, "warning: the restore of 2");
    }
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        assert_run(rig, writers[i], STATUS_UNEXPECTED);
        assert_has(rig->error.text, "dila recover");
        assert_int_equal(rig_operations(rig), 0);
    }
    rig->sim.power = POWER_STANDBY;
    rig_restart(rig, 0);
    assert_ok(rig, "status");
    assert_has(rig->notices.data, "did not finish");
    assert_run(rig, "recover", STATUS_SILENT);
    assert_ok(rig, "recover --keep");
    assert_int_equal(rig_operations(rig), 0);
    assert_ok(rig, "status");
    assert_int_equal(rig->notices.length, 0);
    watch_free(&job);
    rig_free(rig);
}

TEST(recover_leaves_what_somebody_has_changed_since_and_another_installation_mode)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    put_file("s", "dila-snapshot 1\nmodel NZ8\ncontrast 5\ntint 6\nanamorphic a\n");
    struct watch job = watch_line(rig, "restore s");
    die_at(&job, job.count - 1);
    sim_put_first(&rig->sim, "tint", "9");
    weather_change_installation(&rig->sim);
    assert_run(rig, "recover", STATUS_UNEXPECTED);
    assert_has(rig->notices.data,
               "tint 9 is left alone: somebody has changed it since; before the job it was 0");
    assert_has(rig->notices.data, "anamorphic: left alone, because it is of installation mode 1");
    assert_prints(rig, "get contrast tint installation-mode", "0\n9\n2\n");
    assert_prints(rig, "set installation-mode 1; recover; get anamorphic tint", "off\n9\n");
    assert_false(record_any_unfinished());
    watch_free(&job);
    rig_free(rig);
}

#define FOUR_VALUES "dila-snapshot 1\nmodel NZ8\ngain-red -5\ngain-green -6\ngain-blue -7\ntint 8\n"

TEST(recover_and_undo_go_on_past_a_value_that_is_refused)
{
    for (int undo = 0; undo < 2; undo++) {
        struct rig *rig = rig_new("NZ8", BY_LAN, "");
        put_file("s", FOUR_VALUES);
        rig->context.history.on = true;
        struct watch job = watch_line(rig, "restore s");
        if (!undo)
            die_at(&job, job.count - 1);
        rig_faults(rig, "ignore=gain-green");
        assert_run(rig, undo ? "undo" : "recover", STATUS_UNEXPECTED);
        assert_has(rig->notices.data, "gain-green");
        assert_prints(rig, "get gain-red gain-green gain-blue tint", "0\n-6\n0\n0\n");
        rig_faults(rig, "");
        assert_prints(rig, undo ? "undo; get gain-green" : "recover; get gain-green", "0\n");
        watch_free(&job);
        rig_free(rig);
    }
}

TEST(recover_and_undo_work_with_no_disk_to_write_to)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    const struct phrase home = phrase_of("%s", getenv("XDG_STATE_HOME"));
    struct rlimit usual;
    put_file("s", FOUR_VALUES);
    struct watch job = watch_line(rig, "restore s");
    die_at(&job, job.count - 1);
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, usual.rlim_max});
    const enum status status = rig_run(rig, "recover; get tint");
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, STATUS_OK);
    assert_string_equal(rig->out.data, "0\n");
    assert_has(rig->notices.data, "warning: going on with no record");
    setenv("XDG_STATE_HOME", phrase_of("%s/s", home.text).text, 1);
    rig_run(rig, "set tint 4; undo; get tint");
    setenv("XDG_STATE_HOME", home.text, 1);
    assert_string_equal(text_string(&rig->out), "0\n");
    assert_has(rig->notices.data, "warning: going on with no record");
    watch_free(&job);
    rig_free(rig);
}

TEST(record_that_is_given_up_is_filed_among_the_backups_and_still_works)
{
    struct rig *rig = rig_new("NZ8", BY_WIRE, "mute=mac-address");
    scratch_forget_backups();
    put_file("s", FOUR_VALUES);
    struct watch job = watch_line(rig, "restore s");
    die_at(&job, job.count - 1);
    assert_ok(rig, "recover --keep; list backups");
    assert_false(record_any_unfinished());
    const char *end = strstr(rig->out.data, ".job"), *path = end;
    assert_non_null(end);
    while (path[-1] != ' ')
        path--;
    const struct phrase filed = phrase_of("%.*s.job", (int)(end - path), path);
    assert_prints(rig, phrase_of("recover %s; get tint gain-red", filed.text).text, "0\n0\n");
    assert_int_equal(access(filed.text, F_OK), 0);
    assert_run(rig, "recover s", STATUS_USAGE);
    assert_has(rig->error.text, "no record");
    watch_free(&job);
    rig_free(rig);
}

TEST(restore_that_loses_the_projector_keeps_its_record_and_may_be_run_again)
{
    for (int again = 0; again < 2; again++) {
        struct rig *rig = rig_new("NZ8", BY_LAN, "deaf=set-gain-blue:200");
        put_file("s", FOUR_VALUES);
        assert_run(rig, "restore s", STATUS_SILENT);
        assert_has(rig->notices.data, "running the restore again finishes it");
        assert_null(strstr(error_shown(&rig->error).text, ".;"));
        task_sleep(rig->loop, SECONDS(200));
        rig_restart(rig, 0);
        assert_run(rig, "selftest --yes", STATUS_UNEXPECTED);
        assert_ok(rig, again ? "restore s" : "recover");
        assert_prints(rig, "get gain-red gain-blue tint", again ? "-5\n-7\n8\n" : "0\n0\n0\n");
        assert_false(record_any_unfinished());
        rig_free(rig);
    }
}

TEST(second_dila_waits_for_a_job_and_names_it_while_reads_and_keys_pass)
{
    static const char *const cases[][2] = {
        {"snapshot --all-modes s", "set contrast 33"},
        {"snapshot --all-modes s", "raw 21 89 01 50 4D 43 4E 30 30 32 31 0A"},
        {"calibrate", "snapshot guest"},
        {"calibrate", "get contrast; press info; set zoom-tele stop"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
        struct guest *guest = guest_new(theatre->rig, cases[i][1]);
        theatre->rig->sim.latency = MS(90);
        assert_ok(theatre->rig, cases[i][0]);
        assert_true(guest->ended);
        assert_int_equal(guest->ok, i == 3);
        if (!guest->ok) {
            assert_int_equal(guest->error.status, STATUS_CONNECT);
            assert_has(guest->error.text, phrase_of("the %.8s", cases[i][0]).text);
            assert_has(guest->error.text, phrase_of("(process %ld)", (long)getpid()).text);
        }
        assert_int_equal(rig_sent(theatre->rig, "21 89 01 50 4D 43 4E"), 0);
        assert_int_not_equal(access("guest", F_OK), 0);
        guest_free(guest);
        theatre_free(theatre);
    }
}

static bool turn_a_gain_and_stop(struct theatre *theatre, struct triple *light)
{
    (void)light;
    if (strcmp(held(theatre->rig, "gain-green").text, "0") == 0)
        return true;
    sim_put_first(&theatre->rig->sim, "gain-green", "-99");
    return false;
}

TEST(way_back_of_a_job_leaves_what_somebody_has_changed_meanwhile)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
    theatre->meddle = turn_a_gain_and_stop;
    assert_run(theatre->rig, "calibrate", STATUS_CONNECT);
    assert_has(theatre->rig->notices.data, "gain-green -99 is left alone");
    assert_prints(theatre->rig, "get gain-red gain-green", "0\n-99\n");
    theatre_free(theatre);
}

/* A power cut can leave part of the last line. The write that it tells of was then never sent. */
TEST(record_cut_at_any_byte_is_recovered_exactly)
{
    struct rig *rig = prepared("NZ8", BY_LAN, 4);
    struct watch job = watch_line(rig, "flip");
    for (size_t i = 1; i < job.count; i++) {
        char *text = job.items[i].record;
        for (size_t length = strlen(text); length-- > strlen(job.items[i - 1].record);) {
            die_at(&job, i);
            FILE *file = fopen(job.path.text, "w");
            fwrite(text, 1, length, file);
            fwrite("\0\0\0", 1, length % 4, file);
            fclose(file);
            assert_ok(rig, "recover");
            assert_as_before(rig, &job.items[0].projector, "a cut record", length);
        }
    }
    watch_free(&job);
    rig_free(rig);
}

TEST(job_that_meets_a_full_disk_leaves_everything_as_it_was)
{
    struct rlimit usual;
    size_t stopped_half_way = 0;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t job = 0; job < COUNT_OF(jobs); job++) {
        struct rig *rig = prepared("RS520", BY_LAN, job);
        struct truth before = truth_of(&rig->sim);
        enum status status = STATUS_UNEXPECTED;
        for (rlim_t room = 0; status != STATUS_OK; room += 60 + room / 4) {
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, usual.rlim_max});
            status = rig_run(rig, jobs[job][1]);
            setrlimit(RLIMIT_FSIZE, &usual);
            if (status == STATUS_OK)
                break;
            assert_has(rig->error.text, "cannot write");
            assert_as_before(rig, &before, jobs[job][1], (size_t)room);
            stopped_half_way += rig_operations(rig) > 0;
            rig->context.history.showing_mark = false;
        }
        truth_free(&before);
        rig_free(rig);
    }
    assert_in_range(stopped_half_way, 20, 1000);
}

TEST(ctrl_c_at_any_moment_puts_everything_back)
{
    for (size_t job = 0; job < COUNT_OF(jobs); job++) {
        struct rig *rig = prepared("NZ8", BY_LAN, job);
        struct truth before = truth_of(&rig->sim);
        for (usec after = MS(30);; after += MS(37) + after / 8) {
            rig_interrupt(rig, after);
            if (rig_run(rig, jobs[job][1]) != STATUS_CANCELLED)
                break;
            assert_as_before(rig, &before, jobs[job][1], (size_t)after);
            rig->context.history.showing_mark = false;
        }
        truth_free(&before);
        rig_free(rig);
    }
}

static bool read_slowly(struct theatre *theatre, struct triple *light)
{
    (void)light;
    session_release(theatre->rig->session); /* as the full screen does when nobody types */
    return task_sleep(theatre->rig->loop, SECONDS(7));
}

TEST(link_is_kept_through_long_readings)
{
    struct theatre *theatre = theatre_new("RS520", BY_LAN, 1);
    theatre->meddle = read_slowly;
    assert_ok(theatre->rig, "calibrate");
    assert_int_equal(theatre->rig->sim.connections, 1);
    theatre_free(theatre);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_job_killed_at_any_frame_is_recovered_exactly_and_so_is_recover),
        cmocka_unit_test(walk_through_installation_modes_killed_at_any_frame_is_recovered_exactly),
        cmocka_unit_test(selftest_killed_at_any_frame_is_recovered_exactly),
        cmocka_unit_test(calibrate_killed_at_any_frame_is_recovered_exactly),
        cmocka_unit_test(dead_job_is_told_of_and_stops_jobs_that_write_until_it_is_settled),
        cmocka_unit_test(
            recover_leaves_what_somebody_has_changed_since_and_another_installation_mode),
        cmocka_unit_test(recover_and_undo_go_on_past_a_value_that_is_refused),
        cmocka_unit_test(recover_and_undo_work_with_no_disk_to_write_to),
        cmocka_unit_test(record_that_is_given_up_is_filed_among_the_backups_and_still_works),
        cmocka_unit_test(restore_that_loses_the_projector_keeps_its_record_and_may_be_run_again),
        cmocka_unit_test(second_dila_waits_for_a_job_and_names_it_while_reads_and_keys_pass),
        cmocka_unit_test(way_back_of_a_job_leaves_what_somebody_has_changed_meanwhile),
        cmocka_unit_test(record_cut_at_any_byte_is_recovered_exactly),
        cmocka_unit_test(job_that_meets_a_full_disk_leaves_everything_as_it_was),
        cmocka_unit_test(ctrl_c_at_any_moment_puts_everything_back),
        cmocka_unit_test(link_is_kept_through_long_readings),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
