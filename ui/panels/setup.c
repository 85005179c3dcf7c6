/* Setup: information, and every setting that no other panel has. */
#include "ui/panels/panel.h"

static bool is_elsewhere(const struct setting *setting)
{
    const char *name = setting->name;
    for (size_t i = 0; i < PANELS; i++)
        if (has_word(panels[i]->names, name) ||
            (panels[i]->last_names && has_word(panels[i]->last_names, name)))
            return true;
    return starts_with(name, "cms-") || starts_with(name, "lens-memory") ||
           setting_is(setting, "power") || setting_is(setting, "signal") ||
           setting->type == TYPE_MOTOR || setting->type == TYPE_ACTION ||
           setting->type == TYPE_TABLE;
}

static void add_rows(struct ui *ui, struct rows *rows)
{
    for (int writable = 0; writable < 2; writable++) {
        rows_add_names(ui, rows, writable ? "| #Settings" : "");
        for (const struct setting *setting = catalog_settings;
             setting < catalog_settings + catalog_setting_count; setting++)
            if (setting->writable == writable && setting == setting_first_row(setting) &&
                !is_elsewhere(setting))
                rows_add_names(ui, rows, setting->name);
    }
}

const struct panel setup_panel = {
    .name = "setup",
    .hints = HINTS_ROWS,
    .names = "#Information model firmware light-hours source",
    .draw = panel_draw_rows,
    .add_rows = add_rows,
    .last_names = "cec isf thx",
};
