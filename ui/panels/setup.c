/* Setup: information, snapshots, and every setting that no other panel has. */
#include "catalog/setting.h"
#include "ui/panels/panel.h"

static bool is_elsewhere(const struct setting *setting)
{
    const char *name = setting->name;
    for (size_t i = 0; i < PANELS; i++)
        if ((panels[i]->names && has_word(panels[i]->names, name)) ||
            (panels[i]->last_names && has_word(panels[i]->last_names, name)))
            return true;
    return starts_with(name, "cms-") || starts_with(name, "lens-memory") ||
           setting_is(setting, "power") || setting_is(setting, "signal") ||
           setting->type == TYPE_MOTOR || setting->type == TYPE_ACTION ||
           setting->type == TYPE_TABLE;
}

static void add_remaining(const struct view *view, struct rows *rows, bool writable)
{
    for (const struct setting *setting = catalog_settings;
         setting < catalog_settings + catalog_setting_count; setting++)
        if (setting->writable == writable && setting == setting->first && !is_elsewhere(setting))
            rows_add_names(view, rows, setting->name);
}

static void add_rows(const struct panel_call *call)
{
    const struct view *view = call->view;
    struct rows *rows = call->rows;
    static const struct row files[] = {
        {ROW_COMMAND, "save", "Save", .command = "console snapshot",
         .detail = "this picture mode…"},
        {ROW_COMMAND, "save-all", "Save all", .command = "console snapshot --all-modes",
         .detail = "every mode and bank…"},
        {ROW_COMMAND, "compare", "Compare", .command = "console diff", .detail = "with a file…"},
        {ROW_COMMAND, "restore", "Restore", .command = "console restore", .detail = "from a file…"},
    };
    add_remaining(view, rows, false);
    rows_add_names(view, rows, "| #Calibration");
    for (size_t i = 0; i < COUNT_OF(files); i++)
        rows_add(rows, &files[i]);
    rows_add_names(view, rows, "| #Settings");
    add_remaining(view, rows, true);
}

const struct panel setup_panel = {
    .name = "setup",
    .hints = HINTS_ROWS,
    .names = "#Information model firmware light-hours source",
    .add_rows = add_rows,
    .last_names = "cec isf thx",
};
