/* Files that dila keeps: they show that they are whole, are never overwritten, and can be found. */
#include "truth.h"

#include "format/own/backups.h"
#include "format/own/recovery_record.h"
#include "format/own/snapshot.h"

#include <unistd.h>

static bool parses(const char *text, size_t length, struct error *error)
{
    struct snapshot snapshot;
    char *copy = duplicate(text);
    copy[length] = '\0';
    bool parsed = snapshot_parse(copy, "s", &snapshot, error);
    snapshot_free(&snapshot);
    free(copy);
    return parsed;
}

TEST(snapshot_cut_at_any_byte_is_refused_and_an_edited_one_is_not)
{
    struct rig *rig = filled("RS45", BY_LAN, "");
    assert_ok(rig, "set contrast 41; snapshot s");
    char *text = get_file("s"), *value = strstr(text, "contrast 41");
    for (size_t length = 0; length < strlen(text) - 1; length++)
        assert_false(parses(text, length, &rig->error));
    assert_false(parses(text, (size_t)(value - text) + strlen("contrast 4"), &rig->error));
    assert_has(rig->error.text, "cut short");
    struct text edited = {0};
    text_printf(&edited, "%.*s%s\ncontrast 4", (int)(value - text), text,
                value + strlen("contrast 41"));
    put_file("s", edited.data);
    assert_prints(rig, "restore s", "set contrast 4\n");
    text_free(&edited);
    free(text);
    rig_free(rig);
}

TEST(plain_snapshot_keeps_the_all_modes_file_that_it_replaces)
{
    struct rig *rig = filled("NZ8", BY_LAN, "");
    assert_ok(rig, "snapshot all; snapshot --all-modes all; snapshot --all-modes all");
    assert_int_not_equal(access("all.older", F_OK), 0);
    char *whole = get_file("all");
    assert_ok(rig, "snapshot all");
    char *kept = get_file("all.older");
    assert_has(rig->notices.data, "kept as all.older");
    assert_string_equal(kept, whole);
    free(kept);
    free(whole);
    rig_free(rig);
}

TEST(backups_are_named_for_their_projector_never_shared_and_listed)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    scratch_forget_backups();
    char *first = backup_path("restore", "a", "dila", &rig->error),
         *second = backup_path("restore", "a", "dila", &rig->error);
    assert_string_not_equal(first, second);
    free(first);
    free(second);
    put_file("dila/before-curve-custom-1-20250102-030405-2.csv", "as an earlier release named it");
    assert_ok(rig, "snapshot s; restore s; restore s");
    assert_ok(rig, "list backups --json");
    assert_has(rig->out.data, "\"projector\":\"rig-NZ8-020000000001\",\"before\":\"restore\"");
    assert_has(rig->out.data, "{\"date\":\"2025-01-02 "
                              "03:04:05\",\"projector\":\"unknown\",\"before\":\"curve-custom-1\"");
    struct backups backups = backups_find();
    assert_int_equal(backups.count, 3);
    assert_string_equal(backups.items[2].verb, "curve put");
    backups_free(&backups);
    rig_free(rig);
}

TEST(files_that_the_second_release_wrote_open_whole_and_restore)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    struct snapshot snapshot;
    put_sample("snapshot-1-installation.dila");
    char *text = get_file("snapshot-1-installation.dila");
    assert_true(snapshot_parse(text, "f", &snapshot, &rig->error));
    assert_int_equal(snapshot_count(&snapshot, false), 129);
    snapshot_free(&snapshot);
    free(text);
    assert_prints(rig,
                  "set installation-mode 2; restore snapshot-1-installation.dila; diff "
                  "snapshot-1-installation.dila",
                  "set mask on\nset contrast 7\nset mask-top 120\n");
    put_sample("readings-1.ti3");
    assert_ok(rig,
              "report readings-1.ti3 --output r.html; curve make --measured readings-1.ti3 c.csv");
    rig_free(rig);
}

TEST(record_of_a_killed_restore_opens_whole)
{
    struct recovery_record record = {0};
    put_sample("record-1.txt");
    char *text = get_file("record-1.txt");
    record_parse(&record, text);
    assert_string_equal(record.job.text, "restore");
    assert_int_equal(record.damaged, 0);
    assert_int_equal(record.count, 9);
    assert_string_equal(record.entries[0].original, "natural");
    assert_string_equal(record.entries[0].next, "user-1");
    record_close(&record, true);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snapshot_cut_at_any_byte_is_refused_and_an_edited_one_is_not),
        cmocka_unit_test(plain_snapshot_keeps_the_all_modes_file_that_it_replaces),
        cmocka_unit_test(backups_are_named_for_their_projector_never_shared_and_listed),
        cmocka_unit_test(files_that_the_second_release_wrote_open_whole_and_restore),
        cmocka_unit_test(record_of_a_killed_restore_opens_whole),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
