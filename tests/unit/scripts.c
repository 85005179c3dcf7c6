/* The command language, its reports, and the text reader under it. */
#include "rig.h"

#include "format/textfile.h"
#include "format/user/config.h"

TEST(script_runs_over_one_connection)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_file("s", "#!/usr/bin/env -S dila run\n\nrepeat 2  # twice\n  repeat 3; step contrast; "
                  "end\n  repeat 0; press menu; end\nEND\n"
                  "set user-name-1 \"a; #b\"\nexpect contrast 6; expect contrast != 5; expect "
                  "contrast >5\nexpect contrast < 7\n"
                  "expect user-name-1 'a; #b'; expect model rs520; expect power != off; expect "
                  "frequency-v 24\nget contrast");
    assert_prints(rig, "run s", "6\n");
    assert_int_equal(rig->sim.connections, 1);
    rig_free(rig);
}

TEST(typo_on_the_last_line_stops_the_first)
{
    static const char *const cases[][2] = {
        {"press menu\n\nset picture-mode natral", "s:3: no picture-mode"},
        {"press menu\nrepeat 2\npress up", "s:2: repeat without end"},
        {"press menu\nend", "s:2: end without repeat"},
        {"press menu\nset user-name-1 \"a", "s:2: a quote is not closed"},
        {"press menu\nexpect power onn", "s:2: no power \"onn\""},
        {"press menu\nsleep soon", "s:2: the time in seconds"},
        {"press menu\nrun s", "at most 8 deep"},
        {"press menu\nrestore missing", "s:2: cannot read missing"},
        {"press menu\nsnapshot no/folder", "s:2: cannot write"},
        {"press menu\nstatus -p other", "s:2: --projector works only"},
    };
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_file("s", cases[i][0]);
        assert_run(rig, "run s", STATUS_USAGE);
        assert_has(rig->error.text, cases[i][1]);
    }
    assert_int_equal(rig->sim.connections, 0);
    rig_free(rig);
}

TEST(failed_expectation_stops_the_run_unless_it_keeps_going)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_file("s", "expect contrast 4\nget power\nexpect user-name-1 '<#\"&>'\n");
    assert_run(rig, "run s", STATUS_UNEXPECTED);
    assert_string_equal(rig->error.text, "s:1: expected contrast 4, found 0");
    assert_int_equal(rig->out.length, 0);
    assert_run(rig, "run s --keep-going --tap --junit j", STATUS_UNEXPECTED);
    assert_string_equal(
        rig->out.data,
        "TAP version 13\nnot ok 1 - s:1: expect contrast 4\n# expected contrast 4, found 0\n# on\n"
        "ok 2 - s:2: get power\nnot ok 3 - s:3: expect user-name-1 <\\#\"&>\n"
        "# expected user-name-1 <\\#\"&>, found USER 1\n1..3\n");
    char *xml = get_file("j");
    assert_has(xml, "tests=\"3\" failures=\"2\"");
    assert_has(xml, "expect user-name-1 &lt;#&quot;&amp;&gt;\"");
    free(xml);
    rig_free(rig);
}

TEST(interrupted_run_does_not_look_passed_and_an_idle_loop_can_be_stopped)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_file("s", "get power\nrepeat 1000000000; end");
    rig_interrupt(rig, MS(50));
    assert_run(rig, "run s --tap", STATUS_CANCELLED);
    assert_has(rig->out.data, "not ok 2 - s\n# cancelled\n1..2\n");
    rig_free(rig);
}

TEST(wait_is_gentle_and_survives_a_restart_and_a_warm_up)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    rig->sim.power = POWER_STANDBY;
    rig->sim.warm_up = SECONDS(60);
    assert_ok(rig, "set power on");
    rig->sim.refusing_until = loop_now(rig->loop) + SECONDS(30);
    assert_ok(rig, "wait signal ok");
    assert_in_range(rig_sent(rig, "") - rig_sent(rig, "3F 89 01 50 57"), 1, 2);
    assert_in_range(rig_sent(rig, "3F 89 01 50 57"), 5, 25);
    assert_run(rig, "wait input hdmi2 3", STATUS_UNEXPECTED);
    assert_string_equal(rig->error.text, "waited 3 s for input hdmi2: found hdmi1");
    rig_free(rig);
}

TEST(watch_prints_only_changes)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    size_t lines = 0;
    assert_ok(rig, "set power off; watch power --for 9 --json");
    assert_has(rig->out.data, "\"name\":\"power\",\"value\":\"cooling\"}\n");
    assert_has(rig->out.data, "\"name\":\"power\",\"value\":\"standby\"}\n");
    for (const char *at = rig->out.data; (at = strchr(at, '\n')); at++)
        lines++;
    assert_int_equal(lines, 2);
    rig_free(rig);
}

TEST(any_encoding_reads_as_the_same_text)
{
    static const char *const forms[] = {"61 20 2D 31 0A C3 A9",
                                        "EF BB BF 61 C2 A0 E2 88 92 31 0D 0A C3 A9 1A",
                                        "61 20 2D 31 0D E9",
                                        "FF FE 61 0 20 0 2D 0 31 0 0D 0 0A 0 E9 0",
                                        "FE FF 0 61 0 20 0 2D 0 31 0 0A 0 E9",
                                        "61 0 20 0 2D 0 31 0 0A 0 E9 0"};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct bytes bytes = hex_bytes(forms[i]);
        char *text = textfile_decode(bytes.data, bytes.length, "f", &error);
        assert_string_equal(text, "a -1\n\xC3\xA9");
        free(text);
    }
    assert_null(textfile_decode((const uint8_t *)"PK\3\4\0\0", 6, "f", &error));
    assert_string_equal(error.text, "f is not a text file; save it as CSV");
}

TEST(control_characters_never_print_as_such)
{
    struct text text = {0};
    text_add_printable(&text, "a\033[2J\r\xC2\x9B\xFF \xC3\xA9");
    assert_string_equal(text.data, "a\\x1B[2J\\x0D\\xC2\\x9B\\xFF \xC3\xA9");
    text_free(&text);
}

TEST(profiles_are_read_as_people_write_them)
{
    char good[] =
        "; mine\n[ Cinema ]\n  Target = host  # the rack\n  password = a ;b#c\nMODEL: \"NZ8\"\n";
    char typo[] = "[a]\ntarget = x\n\npasword = hunter2\n";
    struct config config = {0};
    struct error error;
    assert_true(config_parse(good, "c", &config, &error));
    const struct profile *profile = config_profile(&config, "cinema");
    assert_string_equal(profile->values[PROFILE_TARGET], "host");
    assert_string_equal(profile->values[PROFILE_PASSWORD], "a ;b#c");
    assert_string_equal(profile->values[PROFILE_MODEL], "NZ8");
    config_free(&config);
    assert_false(config_parse(typo, "c", &config, &error));
    assert_string_equal(error.text, "c:4: unknown key; did you mean \"password\"?");
    config_free(&config);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(script_runs_over_one_connection),
        cmocka_unit_test(typo_on_the_last_line_stops_the_first),
        cmocka_unit_test(failed_expectation_stops_the_run_unless_it_keeps_going),
        cmocka_unit_test(interrupted_run_does_not_look_passed_and_an_idle_loop_can_be_stopped),
        cmocka_unit_test(wait_is_gentle_and_survives_a_restart_and_a_warm_up),
        cmocka_unit_test(watch_prints_only_changes),
        cmocka_unit_test(any_encoding_reads_as_the_same_text),
        cmocka_unit_test(control_characters_never_print_as_such),
        cmocka_unit_test(profiles_are_read_as_people_write_them),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
