#include "ui/start.h"

#include "link/discovery.h"
#include "link/serial.h"
#include "ui/projector_link.h"

#include <string.h>

static void search(void *argument)
{
    struct ui *ui = argument;
    struct discovered found;
    struct error error;
    bool searched = discovery_search(ui->loop, NULL, &found, &error);
    ui->start.searching = false;
    if (task_cancelled(ui->loop))
        return;
    for (const struct sighting *at = found.items; at < found.items + found.count; at++)
        picker_add(ui->start.list, at->address.text,
                   phrase_of("found: %s", at->answer.model.text).text, at->address.text);
    if (found.count)
        ui_tell(ui, TONE_GOOD, "%zu found", found.count);
    else
        ui_tell(ui, TONE_BAD, "%s", searched ? DISCOVERY_EMPTY : error.text);
}

void start_close(struct ui *ui)
{
    task_stop(ui->start.search);
    ui->start.search = NULL;
    ui_close(ui, ui->start.list);
    ui->start.list = NULL;
}

/* No target starts with a question mark. */
void start_choose(struct ui *ui, const char *choice, struct ui_requests *requests)
{
    struct phrase typed = phrase_of("%s", choice);
    const char *target = trim(typed.text);
    if (strcmp(target, "?address") == 0) {
        request_entry(
            requests,
            "HOST[:PORT], a device or bridge://HOST:PORT. A projector leaves the factory at "
            "192.168.0.2.",
            "", REQUEST_START, "");
    } else if (strcmp(target, "?search") != 0) {
        if (*target && projector_link_choose(ui, strcmp(target, "?demo") == 0 ? NULL : target))
            start_close(ui);
    } else if (!ui->start.searching) {
        task_stop(ui->start.search);
        ui->start.searching = true;
        ui->start.search = task_start(ui->loop, search, ui);
        ui_tell(ui, TONE_PLAIN, "searching…");
    }
}

static void add_port(void *menu, const char *path, const char *description)
{
    menu_add(menu, path, phrase_of("RS-232 %s", description).text, path, false);
}

void start_open(struct ui *ui)
{
    struct menu menu = {0};
    for (size_t i = 0; i < ui->config->count; i++) {
        const struct profile *profile = &ui->config->profiles[i];
        menu_add(&menu, profile->name,
                 phrase_of("profile %s", profile->values[PROFILE_TARGET]).text, profile->name,
                 false);
    }
    serial_list(add_port, &menu);
    menu_add(&menu, "Type an address", "LAN, a serial device or a bridge", "?address", false);
    menu_add(&menu, "Search the network", "discover projectors by SDDP", "?search", false);
    menu_add(&menu, "Demo", "a simulated projector", "?demo", false);
    ui_open(ui, ui->start.list = picker_new("Which projector?", &menu, REQUEST_START));
}
