/* The session rules, against each fault of the simulator. */
#include "rig.h"

#include "projector/poller.h"

#define MENU "21 89 01 52 43 37 33 32 45 0A"
#define POWER "3F 89 01 50 57 0A"
#define START "21 89 01 49 4E 5A 54 31 0A"
#define STOP "21 89 01 49 4E 5A 54 30 0A"

static void give(struct rig *rig, const char *name, int number)
{
    struct value value = value_of_number(setting_named(name), number);
    sim_put(&rig->sim, &value);
}

TEST(commands_ride_out_each_fault)
{
    static const char *const faults[] = {"bytewise",
                                         "joined",
                                         "noise",
                                         "stale",
                                         "late=1",
                                         "late=2",
                                         "late=3",
                                         "late=4",
                                         "ignore-second",
                                         "close-after-first",
                                         "busy",
                                         "held",
                                         "slow",
                                         "unplug=1",
                                         "unplug=2",
                                         "unplug=3",
                                         "close-after-first,reset-after-close",
                                         "ignore-second,reset-after-close",
                                         "bytewise,noise,stale"};
    for (size_t i = 0; i < 2 * COUNT_OF(faults); i++) {
        struct rig *rig = rig_new("RS520", i % 2 ? BY_LAN : BY_WIRE, faults[i / 2]);
        give(rig, "contrast", 11);
        give(rig, "brightness", -3);
        assert_prints(rig, "get contrast brightness tint", "11\n-3\n0\n");
        assert_true(rig->took < SECONDS(10));
        assert_prints(rig, "press menu; set tint 2; get tint", "2\n");
        assert_int_equal(rig_sent(rig, MENU), 1);
        rig_free(rig);
    }
}

TEST(what_cannot_succeed_fails_within_ten_seconds)
{
    static const struct {
        const char *fault;
        enum wiring wiring;
        enum status status;
        const char *cause;
    } cases[] = {
        {"silent", BY_LAN, STATUS_SILENT, "says nothing"},
        {"silent", BY_WIRE, STATUS_SILENT, "null-modem"},
        {"no-greeting", BY_LAN, STATUS_CONNECT, "never greeted"},
        {"busy=1000", BY_LAN, STATUS_CONNECT, "PJ_NG"},
        {"held=60", BY_LAN, STATUS_CONNECT, "another controller"},
    };
    static const char *const lines[] = {"get power",  "status",       "set picture-mode film",
                                        "press menu", "set power on", "doctor"};
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(lines); i++) {
        size_t which = i / COUNT_OF(lines);
        struct rig *rig = rig_new("RS520", cases[which].wiring, cases[which].fault);
        assert_run(rig, lines[i % COUNT_OF(lines)], cases[which].status);
        assert_has(rig->out.length ? rig->out.data : rig->error.text, cases[which].cause);
        assert_in_range(rig->took, 0, SECONDS(10));
        rig_free(rig);
    }
}

TEST(late_reply_is_not_taken_for_the_next)
{
    struct rig *rig = rig_new("RS520", BY_WIRE, "");
    give(rig, "contrast", 11);
    give(rig, "brightness", -3);
    assert_ok(rig, "status");
    rig->sim.latency = SECONDS(2);
    rig_interrupt(rig, MS(100));
    assert_run(rig, "get contrast", STATUS_CANCELLED);
    rig->sim.latency = MS(20);
    assert_prints(rig, "get brightness", "-3\n");
    rig_free(rig);
}

TEST(no_pacing_and_no_frame_beyond_those_asked_for)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, "repeat 100; get power; end");
    assert_int_equal(rig_sent(rig, ""), 100);
    assert_int_equal(rig->sim.connections, 1);
    assert_in_range(rig->took, SECONDS(2), MS(2050));
    rig_free(rig);
}

TEST(power_on_with_no_ack_is_confirmed_by_asking)
{
    struct rig *rig = rig_new("X35", BY_LAN, "reset-no-ack");
    rig->sim.power = POWER_STANDBY;
    assert_ok(rig, "set power on");
    assert_has(rig->wire.data, "21 89 01 50 57 31 0A\n" POWER "\n");
    assert_int_equal(rig_operations(rig), 1);
    rig_free(rig);
}

TEST(what_may_have_arrived_is_never_sent_again)
{
    static const char *const lines[] = {"press menu", "lens step shift-up 3",
                                        "set lens-memory-save 1", "set input next", ("raw " MENU)};
    for (size_t i = 0; i < 2 * COUNT_OF(lines); i++) {
        struct rig *rig = rig_new("X30", i % 2 ? BY_LAN : BY_WIRE, "reset-no-ack");
        assert_run(rig, lines[i / 2], STATUS_SILENT);
        assert_int_equal(rig_operations(rig), 1);
        assert_has(rig->error.text, "outcome is unknown");
        rig_free(rig);
    }
}

TEST(slow_lens_memory_is_waited_for)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "slow-lens");
    assert_ok(rig, "set lens-memory 2");
    assert_int_equal(rig_operations(rig), 1);
    assert_in_range(rig->took, SECONDS(25), SECONDS(26));
    rig_free(rig);
}

TEST(silence_with_no_signal_is_explained_and_the_rest_goes_on)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "no-signal");
    assert_run(rig, "get contrast", STATUS_SILENT);
    assert_has(rig->error.text, "no input signal");
    assert_in_range(rig->took, 0, SECONDS(10));
    assert_prints(rig, "get signal source", "none\nno-signal\n");
    rig_free(rig);
}

TEST(restart_is_ridden_out)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "restart=2");
    assert_prints(rig, "get power power", "on\nstandby\n");
    rig_free(rig);
}

TEST(password_form_is_found_without_being_told)
{
    static const char *const models[] = {"NZ8", "NZ900"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        struct rig *rig = rig_new(models[i], BY_LAN, "");
        rig->sim.password = "secret12";
        assert_run(rig, "get power", STATUS_CONNECT);
        assert_has(rig->error.text, "wants a password");
        session_set_password(rig->session, "secret13");
        assert_run(rig, "get power", STATUS_CONNECT);
        assert_has(rig->error.text, "refused the password");
        assert_in_range(rig->took, 0, SECONDS(1));
        session_set_password(rig->session, "secret12");
        assert_prints(rig, "get power", "on\n");
        rig_free(rig);
    }
    struct rig *rig = rig_new("X30", BY_LAN, "");
    session_set_password(rig->session, "unwanted");
    assert_prints(rig, "get power", "on\n");
    rig_free(rig);
}

TEST(unanswered_probe_costs_a_few_round_trips_and_a_name_is_always_asked)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    assert_ok(rig, "snapshot s");
    assert_run(rig, "get tint", STATUS_UNSUPPORTED);
    assert_in_range(rig->took, 0, 10 * rig->sim.latency);
    assert_int_equal(rig_sent(rig, "3F 89 01 50 4D 54 49 0A"), 2);
    rig_free(rig);
}

TEST(motor_is_stopped_at_the_end_and_when_interrupted)
{
    static const char *const faults[] = {"", "close-after-first", "ignore-second"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct rig *rig = rig_new("RS520", BY_LAN, faults[i]);
        assert_ok(rig, "get contrast tint");
        assert_ok(rig, "lens move zoom-tele 10");
        assert_in_range(rig->took, SECONDS(10), MS(10200));
        assert_true(ends_with(rig->wire.data, STOP "\n"));
        rig_interrupt(rig, SECONDS(1));
        assert_run(rig, "lens move zoom-tele 10", STATUS_CANCELLED);
        assert_in_range(rig->took, SECONDS(1), MS(1100));
        assert_ok(rig, "raw " START);
        assert_null(rig->sim.motor);
        rig_free(rig);
    }
}

TEST(motor_stop_goes_first_after_a_reconnect)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, "get lens-lock");
    rig->sim.faults.has[FAULT_RESET_NO_ACK] = true;
    assert_run(rig, "lens move zoom-tele 5", STATUS_SILENT);
    assert_true(starts_with(rig->wire.data, START "\n" STOP "\n"));
    assert_null(rig->sim.motor);
    rig_free(rig);
}

TEST(locked_lens_is_not_moved)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_run(rig, "set lens-lock on; lens step shift-up", STATUS_UNEXPECTED);
    assert_int_equal(rig_operations(rig), 1);
    rig_free(rig);
}

TEST(polling_is_brisk_then_lets_go_of_the_connection)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    struct poller poller;
    poller_start(&poller, &rig->projector);
    assert_ok(rig, "sleep 0.1");
    assert_true(projector_is(&rig->projector, "signal", "ok"));
    assert_ok(rig, "sleep 9");
    assert_in_range(rig_sent(rig, POWER), 8, 9);
    assert_int_equal(rig_sent(rig, "3F 89 01 4D 44 0A") + rig_operations(rig), 0);
    assert_int_equal(rig->sim.connections, 1);
    assert_ok(rig, "sleep 23");
    assert_in_range(rig->sim.connections, 5, 6);
    assert_int_equal(rig->sim.fd, -1);
    poller_stop(&poller);
    rig_free(rig);
}

TEST(while_cooling_only_power_is_polled_and_slowly)
{
    struct rig *rig = rig_new("X30", BY_WIRE, "");
    struct poller poller;
    rig->sim.cool_down = SECONDS(60);
    assert_ok(rig, "status; set power off");
    poller_start(&poller, &rig->projector);
    assert_ok(rig, "sleep 20");
    assert_int_equal(rig_sent(rig, ""), rig_sent(rig, POWER));
    assert_in_range(rig_sent(rig, POWER), 9, 11);
    poller_stop(&poller);
    rig_free(rig);
}

TEST(a_request_goes_before_the_polls)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    struct poller poller;
    assert_ok(rig, "status");
    poller_start(&poller, &rig->projector);
    assert_ok(rig, "sleep 0.005; press menu menu");
    assert_true(starts_with(rig->wire.data, POWER "\n" MENU "\n" MENU "\n"));
    poller_stop(&poller);
    rig_free(rig);
}

TEST(lost_link_makes_values_stale_and_refuses_keys)
{
    struct rig *rig = rig_new("X30", BY_WIRE, "");
    struct poller poller;
    poller_start(&poller, &rig->projector);
    assert_ok(rig, "sleep 1");
    rig->sim.faults.has[FAULT_SILENT] = true;
    assert_ok(rig, "sleep 7");
    assert_int_equal(projector_reading(&rig->projector, setting_named("power"))->certainty,
                     VALUE_STALE);
    session_refuse_when_lost(rig->session, true);
    assert_run(rig, "press menu", STATUS_SILENT);
    assert_int_equal(rig->took, 0);
    rig->sim.faults.has[FAULT_SILENT] = false;
    assert_ok(rig, "sleep 6");
    assert_int_equal(rig_sent(rig, MENU), 0);
    assert_int_equal(rig_sent(rig, "3F 89 01 4D 44 0A"), 1);
    assert_true(projector_is(&rig->projector, "power", "on"));
    poller_stop(&poller);
    rig_free(rig);
}

TEST(doctor_changes_nothing_and_its_report_keeps_secrets)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "close-after-first");
    assert_ok(rig, "doctor --report");
    assert_int_equal(rig_operations(rig), 0);
    assert_has(rig->out.data, "commands per connection  one");
    assert_has(rig->out.data, "PMPM supported   \"03\" = natural");
    assert_has(rig->out.data, "IFHR unsupported no answer");
    assert_null(strstr(rig->out.data, "020000000001"));
    assert_null(strstr(rig->out.data, "LAN rig"));
    rig_free(rig);
}

/* One random command under random faults. Each number has a range of its own, so that an answer
 * given to the wrong request cannot be right by chance. */
static bool try_random_command(struct rig *rig, unsigned *seed)
{
    static const char *const names[] = {"contrast", "brightness", "color", "tint"};
    int which = rand_r(seed) % 4, number = which * 10 + rand_r(seed) % 10, kind = rand_r(seed) % 5;
    struct phrase line = kind < 2    ? phrase_of("get %s", names[which])
                         : kind == 2 ? phrase_of("set %s %d", names[which], number)
                         : kind == 3 ? phrase_of("press menu")
                                     : phrase_of("lens move zoom-tele %d", 1 + which);
    if (rand_r(seed) % 6 == 0)
        rig_interrupt(rig, MS(1 + rand_r(seed) % 100));
    bool ok = rig_run(rig, line.text) == STATUS_OK;
    struct value held = sim_get(&rig->sim, setting_named(names[which]));
    assert_in_range(rig->took, 0, SECONDS(45));
    if (ok && kind < 2)
        assert_string_equal(rig->out.data,
                            phrase_of("%s\n", value_text(&held, &rig->sim.identity).text).text);
    if (ok && kind == 2)
        assert_string_equal(value_text(&held, &rig->sim.identity).text,
                            phrase_of("%d", number).text);
    if (rig->sim.motor && (ok || !session_motor_runs(rig->session)))
        fail_msg("\"%s\" left a motor running, after\n%s", line.text, text_string(&rig->wire));
    return ok;
}

TEST(session_rules_hold_under_random_faults)
{
    size_t successes = 0;
    for (unsigned run = 1; run <= 120; run++) {
        struct rig *rig =
            rig_new("RS520", run % 2 ? BY_LAN : BY_WIRE, phrase_of("random=%u", run).text);
        struct poller poller;
        unsigned seed = run;
        give(rig, "brightness", 10);
        give(rig, "color", 20);
        give(rig, "tint", 30);
        poller_start(&poller, &rig->projector);
        for (int i = 0; i < 40; i++) {
            successes += try_random_command(rig, &seed);
            size_t keys = rig_sent(rig, MENU);
            assert_ok(rig, i % 8 ? "sleep 0" : "sleep 4.5");
            assert_in_range(keys, 0, 1);
        }
        rig->sim.faults = (struct faults){0};
        assert_ok(rig, "sleep 20; get power");
        assert_null(rig->sim.motor);
        poller_stop(&poller);
        rig_free(rig);
    }
    assert_in_range(successes, 3000, 4799);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_ride_out_each_fault),
        cmocka_unit_test(what_cannot_succeed_fails_within_ten_seconds),
        cmocka_unit_test(late_reply_is_not_taken_for_the_next),
        cmocka_unit_test(no_pacing_and_no_frame_beyond_those_asked_for),
        cmocka_unit_test(power_on_with_no_ack_is_confirmed_by_asking),
        cmocka_unit_test(what_may_have_arrived_is_never_sent_again),
        cmocka_unit_test(slow_lens_memory_is_waited_for),
        cmocka_unit_test(silence_with_no_signal_is_explained_and_the_rest_goes_on),
        cmocka_unit_test(restart_is_ridden_out),
        cmocka_unit_test(password_form_is_found_without_being_told),
        cmocka_unit_test(unanswered_probe_costs_a_few_round_trips_and_a_name_is_always_asked),
        cmocka_unit_test(motor_is_stopped_at_the_end_and_when_interrupted),
        cmocka_unit_test(motor_stop_goes_first_after_a_reconnect),
        cmocka_unit_test(locked_lens_is_not_moved),
        cmocka_unit_test(polling_is_brisk_then_lets_go_of_the_connection),
        cmocka_unit_test(while_cooling_only_power_is_polled_and_slowly),
        cmocka_unit_test(a_request_goes_before_the_polls),
        cmocka_unit_test(lost_link_makes_values_stale_and_refuses_keys),
        cmocka_unit_test(doctor_changes_nothing_and_its_report_keeps_secrets),
        cmocka_unit_test(session_rules_hold_under_random_faults),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
