/* The NX and NZ series. */
#include "truth.h"

#include "catalog/key.h"
#include "format/own/snapshot.h"
#include "sim/weather.h"

#include <stdlib.h>

TEST(key_whose_code_means_something_else_is_refused_wherever_keys_go)
{
    static const char *const lines[] = {"press gamma-a", "press shutter-open",
                                        "press menu gamma-custom-1",
                                        "export press gamma-a --model NZ8",
                                        "export --format pronto press shutter-open --model NZ8"};
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_run(rig, lines[i], STATUS_UNSUPPORTED);
        assert_int_equal(rig_operations(rig), 0);
    }
    assert_run(rig, "press gamma-a", STATUS_UNSUPPORTED);
    assert_has(rig->error.text, "hdr-level");
    assert_ok(rig, "export --format csv --model NZ8");
    assert_null(strstr(rig->out.data, "gamma-a"));
    size_t refused = 0;
    for (const struct key *key = catalog_keys; key < catalog_keys + catalog_key_count; key++) {
        bool reused =
            (key->code >= 0x18 && key->code <= 0x1C) || (key->code >= 0x38 && key->code <= 0x3D);
        if (reused && key_support(key, &rig->projector.identity) != SUPPORTED) {
            assert_run(rig, phrase_of("press %s", key->name).text, STATUS_UNSUPPORTED);
            refused++;
        }
    }
    assert_in_range(refused, 11, 20);
    rig_free(rig);
}

TEST(unlisted_things_are_not_offered_but_go_out_when_named)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig, "list settings --model NZ8; list keys --model NZ8");
    assert_null(strstr(rig->out.data, "unverified"));
    assert_null(strstr(rig->out.data, "cms-red-axis"));
    assert_null(strstr(rig->out.data, "contrast-plus"));
    rig->sim.answers = ANSWERS_UNVERIFIED;
    assert_ok(rig, "set cms-red-axis 2; press contrast-plus");
    assert_has(rig->wire.data, "21 89 01 50 4D 41 52 30 30 30 32 0A");
    assert_has(rig->wire.data, "21 89 01 52 43 37 33 37 38 0A");
    rig_free(rig);
}

TEST(all_modes_saves_each_gamma_bank_and_the_installation_mode)
{
    static const char *const models[] = {"NX7", "NZ8"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        struct rig *rig = rig_new(models[i], BY_LAN, "");
        assert_ok(rig, "set installation-mode 3; set gamma custom-2; set tone-red 7; set gamma "
                       "custom-3; set tone-red -7; set gamma custom-1; snapshot --all-modes s");
        char *text = get_file("s");
        assert_has(text, "\ninstallation-mode 3");
        assert_has(text, "gamma custom-2]");
        assert_has(text, "gamma custom-3]");
        assert_has(text, "tone-red -7");
        free(text);
        assert_ok(rig, "set gamma custom-2; set tone-red 0; restore s");
        assert_null(strstr(text_string(&rig->notices), "installation mode"));
        assert_ok(rig, "set gamma custom-2; expect tone-red 7");
        rig_free(rig);
    }
}

TEST(laser_power_comes_with_firmware_3)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig, "set laser-power 50");
    assert_has(rig->wire.data, "21 89 01 50 4D 43 56 30 30 41 34 0A");
    assert_prints(rig, "get laser-power firmware", "50\n0300PJ\n");
    sim_put_first(&rig->sim, "firmware", "0200PJ");
    rig_restart(rig, 0);
    assert_run(rig, "set laser-power 50", STATUS_UNSUPPORTED);
    assert_has(rig->error.text, "firmware 3.00");
    assert_run(rig, "get laser-power", STATUS_UNSUPPORTED);
    assert_has(rig->error.text, "firmware 3.00");
    rig_free(rig);
}

TEST(newest_models_borrow_gamma_names_only_where_the_value_read_is_among_them)
{
    struct rig *rig = rig_new("NZ800", BY_LAN, "");
    rig->sim.answers = ANSWERS_UNVERIFIED;
    assert_prints(rig, "get gamma", "custom-1\n");
    assert_ok(rig, "set gamma custom-2");
    assert_has(rig->wire.data, "21 89 01 50 4D 47 54 30 35 0A");
    struct value odd = sim_get(&rig->sim, setting_named("gamma"));
    odd.data = bytes_of("7F", 2);
    sim_put(&rig->sim, &odd);
    rig_restart(rig, 0);
    assert_prints(rig, "get gamma", "unknown (7F)\n");
    assert_run(rig, "set gamma custom-2", STATUS_UNSUPPORTED);
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
}

TEST(names_are_taken_as_owners_type_them)
{
    static const char *const names[][2] = {
        {"RS45U", "XHE"},    {"dla-x30bu", "XHE"}, {"NP5B", "B5B1"}, {"NZ8BE", "B5A2"},
        {"RS3100E", "B5A2"}, {"V80R", "B5A2"},     {"N7", "B2A2"}};
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct identity identity;
        if (!identity_find(names[i][0], &identity, &rig->error))
            fail_msg("%s", rig->error.text);
        assert_string_equal(identity.code, names[i][1]);
    }
    assert_false(identity_find("RS45X", &(struct identity){0}, &rig->error));
    assert_ok(rig, "set installation-mode 2; press setting-memory mpc");
    assert_has(rig->wire.data, "21 89 01 49 4E 4D 4C 31 0A");
    assert_has(rig->wire.data, "21 89 01 52 43 37 33 44 34 0A");
    assert_has(rig->wire.data, "21 89 01 52 43 37 33 46 30 0A");
    rig_free(rig);
}

TEST(snapshots_that_the_first_release_wrote_open_whole_and_restore)
{
    static const struct {
        const char *file, *model;
        size_t values;
    } samples[] = {{"snapshot-1-nx7.dila", "NX7", 307}, {"snapshot-1-nz8.dila", "NZ8", 263}};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct rig *rig = rig_new(samples[i].model, BY_LAN, "");
        struct snapshot snapshot;
        put_sample(samples[i].file);
        char *text = get_file(samples[i].file);
        if (!snapshot_parse(text, "f", &snapshot, &rig->error))
            fail_msg("%s", rig->error.text);
        assert_int_equal(snapshot_count(&snapshot, false), samples[i].values);
        snapshot_free(&snapshot);
        free(text);
        assert_ok(rig, phrase_of("set picture-mode cinema; set color-temp custom-2; restore %s",
                                 samples[i].file)
                           .text);
        assert_ok(rig, "expect picture-mode natural; expect color-temp 6500k");
        rig_free(rig);
    }

    /* This file has "unread gamma", so its gamma-value is written to no bank unasked. */
    struct rig *rig = rig_new("NX7", BY_LAN, "");
    assert_run(rig, "set gamma-value 2.4; restore snapshot-1-nx7.dila", STATUS_UNEXPECTED);
    assert_ok(
        rig,
        "expect gamma-value 2.4; restore snapshot-1-nx7.dila --force; expect gamma-value import");
    rig_free(rig);
}

TEST(values_that_were_borrowed_or_raw_go_out_as_the_same_bytes)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    rig->sim.answers = ANSWERS_UNVERIFIED;
    put_sample("snapshot-1-borrowed.dila");
    assert_ok(rig, "set gamma 2.4; restore snapshot-1-borrowed.dila");
    assert_has(rig->wire.data, "21 89 01 50 4D 47 54 30 34 0A");
    assert_has(rig->wire.data, "21 89 01 50 4D 41 52 30 30 30 32 0A");
    assert_has(rig->wire.data, "21 89 01 49 4E 50 41 31 0A");
    assert_has(rig->wire.data, "21 89 01 44 53 4C 41 38 0A");
    assert_ok(rig, "set panel-alignment memory-2");
    assert_has(rig->wire.data, "21 89 01 49 4E 50 41 32 0A");
    rig_free(rig);
}

TEST(infrared_export_says_that_power_off_is_sent_twice)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig, "export --format pronto set power standby");
    assert_has(rig->notices.data, "sent twice");
    assert_ok(rig, "export --format pronto set power on");
    assert_int_equal(rig->notices.length, 0);
    assert_ok(rig, "export --format lirc --model NZ8");
    assert_has(rig->out.data, "send it twice");
    rig_free(rig);
}

TEST(refusals_after_a_connection_of_our_own_suggest_a_gap)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig, "get power; sleep 6");
    rig_faults(rig, "busy=1000");
    assert_run(rig, "get power", STATUS_CONNECT);
    assert_has(rig->error.text, "--gap");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(key_whose_code_means_something_else_is_refused_wherever_keys_go),
        cmocka_unit_test(unlisted_things_are_not_offered_but_go_out_when_named),
        cmocka_unit_test(all_modes_saves_each_gamma_bank_and_the_installation_mode),
        cmocka_unit_test(laser_power_comes_with_firmware_3),
        cmocka_unit_test(newest_models_borrow_gamma_names_only_where_the_value_read_is_among_them),
        cmocka_unit_test(names_are_taken_as_owners_type_them),
        cmocka_unit_test(snapshots_that_the_first_release_wrote_open_whole_and_restore),
        cmocka_unit_test(values_that_were_borrowed_or_raw_go_out_as_the_same_bytes),
        cmocka_unit_test(infrared_export_says_that_power_off_is_sent_twice),
        cmocka_unit_test(refusals_after_a_connection_of_our_own_suggest_a_gap),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
