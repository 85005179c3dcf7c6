/* The catalogue, through the commands that use it and the bytes that they send. */
#include "rig.h"

#include "base/names.h"
#include "projector/inside.h"

TEST(tables_are_whole)
{
    size_t codes = 0;
    for (int code = 0; code < 256; code++) {
        bool used = false;
        for (size_t i = 0; i < catalog_key_count; i++)
            used =
                used || (catalog_keys[i].code == code && has_word(catalog_keys[i].source, "guide"));
        codes += used;
    }
    assert_int_equal(codes, 206);
    assert_int_equal(catalog_model_count, 33);
}

TEST(no_two_names_are_typed_alike_and_selectors_come_first)
{
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        assert_ptr_equal(setting_find(row->name, NULL), row->first);
        if (row->selector)
            assert_true(setting_precedes(row->selector, row));
    }
    for (size_t i = 0; i < catalog_key_count; i++)
        assert_ptr_equal(key_find(catalog_keys[i].name, NULL), &catalog_keys[i]);
}

TEST(commands_put_these_bytes_on_the_wire)
{
    static const char *const cases[][3] = {
        {"HD750", "set picture-mode user-1", "21 89 01 50 4D 50 4D 36 0A"},
        {"HD750", "set picture-mode cinema-1", "21 89 01 50 4D 50 4D 30 0A"},
        {"X3", "set picture-mode 3d", "21 89 01 50 4D 50 4D 45 0A"},
        {"X30", "set picture-mode 3D", "21 89 01 50 4D 50 4D 30 42 0A"},
        {"X30", "SET Picture_Mode user1", "21 89 01 50 4D 50 4D 30 43 0A"},
        {"X30", "set input HDMI-2", "21 89 01 49 50 37 0A"},
        {"X30", "set input next", "21 89 01 49 50 2B 0A"},
        {"X30", "set power off", "21 89 01 50 57 30 0A"},
        {"X30", "set gamma-value 2.1", "21 89 01 47 50 33 0A"},
        {"X30", "set gamma-value 2", "21 89 01 47 50 32 0A"},
        {"X30", "set contrast 20", "21 89 01 50 4D 43 4E 30 30 31 34 0A"},
        {"X30", "set brightness -3", "21 89 01 50 4D 42 52 46 46 46 44 0A"},
        {"X30", "set colour-profile vivid", "21 89 01 50 4D 50 52 30 39 0A"},
        {"X30", "set 3d-subtitle on", "21 89 01 49 53 33 54 30 0A"},
        {"X30", "set lens-memory-save 3", "21 89 01 49 4E 4D 53 32 0A"},
        {"X30", "press menu", "21 89 01 52 43 37 33 32 45 0A"},
        {"X30", "step sharpness -1", "21 89 01 52 43 37 33 37 46 0A"},
        {"X30", "step color", "21 89 01 52 43 37 33 37 43 0A"},
        {"X30", "step color-profile 2", "21 89 01 50 4D 50 52 30 39 0A"},
        {"X30", "lens step shift-up", "21 89 01 52 43 37 33 32 31 0A"},
        {"HD350", "set test-pattern crosshatch", "21 89 01 54 53 41 0A"},
        {"RS520", "set gamma-value 2.1", "21 89 01 50 4D 47 43 30 38 0A"},
        {"RS520", "lens step focus-near", "21 89 01 49 4E 31 4E 0A"},
        {"RS520", "set lens-memory-name-2 Scope",
         "21 89 01 49 4E 4D 32 53 63 6F 70 65 20 20 20 20 20 0A"},
        {"NX7", "set hdr-level -2", "21 89 01 50 4D 48 4C 31 0A"},
        {"NX7", "set hdr-level 2", "21 89 01 50 4D 48 4C 35 0A"},
        {"NZ900", "set laser-power 100", "21 89 01 50 4D 43 56 30 30 44 42 0A"},
        {"NZ900", "set laser-power 0%", "21 89 01 50 4D 43 56 30 30 36 44 0A"},
        {"NZ900", "set light-power mid", "21 89 01 50 4D 4C 50 32 0A"},
        {"NZ900", "set smoother off", "21 89 01 50 4D 53 54 30 30 30 31 0A"},
        {"NZ500", "set clear-motion-drive low", "21 89 01 50 4D 43 4D 37 0A"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig *rig = rig_new(cases[i][0], i % 2 ? BY_LAN : BY_WIRE, "");
        assert_ok(rig, cases[i][1]);
        assert_has(text_string(&rig->wire), cases[i][2]);
        assert_int_equal(rig_operations(rig), 1);
        rig_free(rig);
    }
}

static void use_row(struct rig *rig, const struct setting *row)
{
    const struct identity *identity = &rig->sim.identity;
    if (row_support(row, identity, ACCESS_READ) == SUPPORTED && !setting_is(row, "hdr-processing"))
        assert_ok(rig, phrase_of("get %s", row->name).text);
    for (const struct choice *choice = NULL;
         row_support(row, identity, ACCESS_WRITE) == SUPPORTED && !setting_is(row, "power") &&
         (choice = choice_after(row, identity, choice));) {
        struct value before = sim_get(&rig->sim, row);
        enum status status = rig_run(rig, phrase_of("set %s %s", row->name, choice->name).text);
        if (status != STATUS_OK)
            assert_has(rig->error.text, "picture-mode natural has");
        assert_int_equal(rig_operations(rig), 1);
        sim_put(&rig->sim, &before);
        projector_doubt(&rig->projector, NULL);
    }
}

TEST(every_supported_row_and_key_works_on_every_model)
{
    for (size_t model = 0; model < catalog_model_count; model++) {
        struct rig *rig =
            rig_new(catalog_models[model].code, catalog_models[model].lan ? BY_LAN : BY_WIRE, "");
        for (size_t i = 0; i < catalog_setting_count; i++)
            use_row(rig, &catalog_settings[i]);
        for (size_t i = 0; i < catalog_key_count; i++) {
            bool has = key_support(&catalog_keys[i], &rig->sim.identity) != UNSUPPORTED;
            assert_run(rig, phrase_of("press %s", catalog_keys[i].name).text,
                       has ? STATUS_OK : STATUS_UNSUPPORTED);
            assert_int_equal(rig_operations(rig), has);
        }
        rig_free(rig);
    }
}

TEST(what_the_model_lacks_is_refused_unless_forced)
{
    struct rig *rig = rig_new("X3", BY_WIRE, "");
    assert_run(rig, "set lens-memory 1", STATUS_UNSUPPORTED);
    assert_string_equal(rig->error.text,
                        "the DLA-X3/RS40 has no lens-memory (--force sends it anyway)");
    assert_run(rig, "press menu; set picture-mode thx", STATUS_UNSUPPORTED);
    assert_int_equal(rig_operations(rig), 0);
    assert_run(rig, "set picture-mode thx --force", STATUS_SILENT);
    assert_int_equal(rig_sent(rig, "21 89 01 50 4D 50 4D 39 0A"), 1);
    rig_free(rig);
}

TEST(a_wrong_name_gets_the_nearest_and_sends_nothing)
{
    static const char *const cases[][2] = {
        {"set picture-mode natral", "did you mean \"natural\"?"},
        {"get contrats", "did you mean \"contrast\"?"},
        {"press menu mneu", "did you mean \"menu\"?"},
        {"statsu", "did you mean \"status\"?"},
        {"set contrast 1.5", "whole number"},
        {"set contrast 40000", "-32768 to 32767"},
        {"set power cooling", "only be read"},
        {"set light-hours 1", "only be read"},
        {"get test-pattern", "only be written"},
        {"set mask-left 221", "0 to 220"},
        {"set user-name-1 elevenchars", "at most 10"},
        {"set zoom-tele 1", "lens move"},
        {"lens move zoom-tele 11", "to 10"},
        {"lens step zoom-tele 0", "1 to 1000"},
        {"lens step focus-naer", "\"focus-near\""},
        {"align red 12 1 0 0", "1 to 11"},
        {"align red 1 1 0 32", "-31 to 31"},
        {"raw 21 89 01 53 53 31 0A", "--force"},
        {"raw 21 89 01 53 55 52 53 31 0A", "--force"},
        {"raw 21 89 01 4C 53 44 53 31 0A", "--force"},
        {"status --al-modes", "\"--all-modes\""},
        {"status --tap", "does not take"},
    };
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_run(rig, cases[i][0], STATUS_USAGE);
        assert_has(rig->error.text, cases[i][1]);
        assert_int_equal(rig->sim.connections, 0);
    }
    rig_free(rig);
}

TEST(unverified_setting_is_settled_by_an_enquiry)
{
    struct rig *rig = rig_new("NZ800", BY_LAN, "");
    rig->sim.answers = ANSWERS_DOCUMENTED;
    assert_run(rig, "set contrast 4", STATUS_UNSUPPORTED);
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
    rig = rig_new("NZ800", BY_LAN, "");
    rig->sim.answers = ANSWERS_UNVERIFIED;
    assert_prints(rig, "set contrast 4; set lens-lock on; get contrast lens-lock", "4\non\n");
    rig_free(rig);
}

TEST(borrowed_values_are_used_only_if_the_one_read_is_among_them)
{
    struct rig *rig = rig_new("X500R", BY_LAN, "");
    rig->sim.answers = ANSWERS_UNVERIFIED;
    sim_put(&rig->sim,
            &(struct value){setting_row(setting_named("gamma-value"), &rig->sim.identity),
                            bytes_of("4", 1)});
    assert_prints(rig, "get gamma-value", "unknown (4)\n");
    assert_run(rig, "set gamma-value 2.4", STATUS_UNSUPPORTED);
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
}

TEST(unknown_models_degrade_gently)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    snprintf(rig->sim.identity.code, sizeof rig->sim.identity.code, "B5A9");
    assert_prints(rig, "set picture-mode hlg; get model picture-mode", "unknown (B5A9)\nhlg\n");
    rig_free(rig);
    rig = rig_new("NZ8", BY_LAN, "");
    snprintf(rig->sim.identity.code, sizeof rig->sim.identity.code, "Q9\033Z");
    assert_prints(rig, "set input hdmi2; press hide-on; status",
                  "power   on\ninput   hdmi2\nsignal  ok\nmodel   unknown (Q9\\x1BZ)\n");
    assert_run(rig, "get picture-mode", STATUS_UNSUPPORTED);
    rig_free(rig);
}

TEST(write_is_read_back_where_it_can_be)
{
    struct rig *rig = rig_new("X30", BY_LAN, "ignore=contrast");
    assert_run(rig, "set contrast 3", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "reads back as 0");
    rig_free(rig);
    rig = rig_new("HD750", BY_WIRE, "ignore=picture-mode");
    assert_ok(rig, "set picture-mode stage");
    assert_int_equal(projector_reading(&rig->projector, setting_named("picture-mode"))->certainty,
                     VALUE_SENT);
    rig_free(rig);
}

TEST(power_goes_through_cooling_and_warming)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    assert_prints(rig, "set power standby; get power", "cooling\n");
    assert_run(rig, "set power on", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "cooling");
    assert_prints(rig, "wait power standby; status --json",
                  "{\"power\":\"standby\",\"input\":null,\"signal\":null,\"model\":\"DLA-X30/RS45 "
                  "(XHE)\"}\n");
    assert_run(rig, "set picture-mode film", STATUS_SILENT);
    assert_has(rig->error.text, "standby");
    assert_run(rig, "get contrast", STATUS_SILENT);
    assert_has(rig->error.text, "standby");
    assert_prints(rig, "set power on; get power; wait input hdmi1; get power", "warming\non\n");
    rig_free(rig);
}

TEST(simulator_keeps_values_by_bank_and_obeys_keys)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    assert_prints(rig,
                  "set gamma-value 1.8; press gamma-custom-2; get gamma gamma-value; set gamma "
                  "custom-1; get gamma-value",
                  "custom-2\n2.2\n1.8\n");
    assert_prints(
        rig, "press picture-mode-film contrast-plus input-cycle; get color-profile contrast input",
        "film-1\n1\nhdmi2\n");
    assert_prints(rig, "press power-off; get power; press power-off; get power", "on\ncooling\n");
    rig_free(rig);
}

TEST(keys_go_out_on_remote_code_b)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    rig->projector.remote_code = REMOTE_CODE_B;
    assert_ok(rig, "press menu");
    assert_string_equal(rig->wire.data, "21 89 01 52 43 36 33 32 45 0A\n");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_are_whole),
        cmocka_unit_test(no_two_names_are_typed_alike_and_selectors_come_first),
        cmocka_unit_test(commands_put_these_bytes_on_the_wire),
        cmocka_unit_test(every_supported_row_and_key_works_on_every_model),
        cmocka_unit_test(what_the_model_lacks_is_refused_unless_forced),
        cmocka_unit_test(a_wrong_name_gets_the_nearest_and_sends_nothing),
        cmocka_unit_test(unverified_setting_is_settled_by_an_enquiry),
        cmocka_unit_test(borrowed_values_are_used_only_if_the_one_read_is_among_them),
        cmocka_unit_test(unknown_models_degrade_gently),
        cmocka_unit_test(write_is_read_back_where_it_can_be),
        cmocka_unit_test(power_goes_through_cooling_and_warming),
        cmocka_unit_test(simulator_keeps_values_by_bank_and_obeys_keys),
        cmocka_unit_test(keys_go_out_on_remote_code_b),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
