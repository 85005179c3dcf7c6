/* Setup: information, snapshots, and every setting that no other panel has. */
#include "catalog/setting.h"
#include "format/own/backups.h"
#include "format/user/script.h"
#include "projector/unit.h"
#include "ui/panels/panel.h"

#include <string.h>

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
        {ROW_COMMAND, "save-room", "Save the room",
         .command = "console snapshot --all-modes --installations",
         .detail = "installation modes too…"},
        {ROW_COMMAND, "sheet", "Report", .command = "console report --output",
         .detail = "FILE.html SNAPSHOT…"},
        {ROW_COMMAND, "compare", "Compare", .command = "console diff", .detail = "with a file…"},
        {ROW_OWN, "restore", "Restore", .detail = "a backup or a file…"},
        {ROW_COMMAND, "recover", "Recover", .command = "recover",
         .detail = "after an unfinished job"},
    };
    rows_add_names(view, rows, "| #Calibration");
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(files[i].name, "save-room") != 0 ||
            identity_has_installation_modes(view->identity))
            rows_add(rows, &files[i]);
    rows_add_names(view, rows, "| #Readings");
    add_remaining(view, rows, false);
    rows_add_names(view, rows, "| #Settings");
    add_remaining(view, rows, true);
}

static void offer_backups(const struct panel_call *call, const struct row *row, int sign)
{
    if (!row || sign)
        return;
    const struct phrase key = unit_key(call->view->projector);
    struct backups backups = backups_find();
    struct menu *menu = request_menu(call->requests, "Restore");
    menu_add(menu, "A file…", "type its name", "console restore", true);
    if (identity_has_installation_modes(call->view->identity))
        menu_add(menu, "A whole room…", "moves the lens", "console restore --installations", false);
    for (size_t i = 0; i < backups.count; i++) {
        const struct backup *backup = &backups.items[i];
        struct text command = {0};
        if (*backup->projector.text && !ends_with(backup->projector.text, key.text))
            continue;
        text_printf(&command, "%s ", backup->verb);
        script_quote(&command, backup->path);
        menu_add(menu, backup->date.text,
                 phrase_of("before %s%s", backup->before.text,
                           *backup->projector.text ? "" : " (whose?)")
                     .text,
                 command.data, false);
        text_free(&command);
    }
    backups_free(&backups);
    if (menu->count == 1) { /* there is nothing to choose */
        requests_free(call->requests);
        request_add(call->requests, REQUEST_TYPED, "console restore");
    }
}

const struct panel setup_panel = {
    .name = "setup",
    .hints = HINTS_ROWS,
    .names = "#Information model firmware mac-address light-hours source",
    .add_rows = add_rows,
    .change = offer_backups,
    .last_names = "cec isf thx",
};
