/* The start screen, where a person chooses a projector. Nothing is opened or sent until they do. */
#include "link/discovery.h"
#include "link/serial.h"
#include "ui/driver.h"
#include "ui/overlays/overlay.h"

#include <string.h>

/* It lies under the list, and owns the search, which ends when the start screen does. */
struct start {
    struct overlay overlay;
    struct ui *ui;
    struct picker *picker;
    struct task *search;
    bool searching;
};

static void search(void *argument)
{
    struct start *start = argument;
    struct discovered found;
    struct error error;
    bool searched = discovery_search(start->ui->loop, NULL, &found, &error);
    start->searching = false;
    if (task_cancelled(start->ui->loop))
        return;
    for (const struct sighting *at = found.items; at < found.items + found.count; at++)
        picker_add(start->picker, at->address.text,
                   phrase_of("found: %s", at->answer.model.text).text, at->address.text, true);
    if (found.count)
        ui_tell(start->ui, TONE_GOOD, "%zu found", found.count);
    else
        ui_tell(start->ui, TONE_BAD, "%s", searched ? DISCOVERY_EMPTY : error.text);
}

static void typed(struct ui *ui, const char *data, const char *answer)
{
    (void)data;
    struct phrase target = phrase_of("%s", answer);
    if (*trim(target.text))
        driver_choose(ui, trim(target.text));
}

/* No target starts with a question mark. */
static void chosen(struct ui *ui, const char *data, const char *answer)
{
    struct start *start = (struct start *)ui->overlay->below;
    (void)answer;
    if (strcmp(data, "?address") == 0) {
        entry_open(ui,
                   "HOST[:PORT], a device or bridge://HOST:PORT. A projector leaves the factory at "
                   "192.168.0.2.",
                   "", typed, "");
    } else if (strcmp(data, "?search") != 0) {
        driver_choose(ui, strcmp(data, "?demo") == 0 ? NULL : data);
    } else if (!start->searching) {
        task_stop(start->search);
        start->searching = true;
        start->search = task_start(ui->loop, search, start);
        ui_tell(ui, TONE_PLAIN, "searching…");
    }
}

static void add_port(void *picker, const char *path, const char *description)
{
    picker_add(picker, path, phrase_of("RS-232  %s", description).text, path, false);
}

static void draw_nothing(struct ui *ui, struct overlay *overlay, const struct layout *layout)
{
    (void)ui, (void)overlay, (void)layout;
}

static void release(struct overlay *overlay)
{
    task_stop(((struct start *)overlay)->search);
}

void start_open(struct ui *ui)
{
    static const struct overlay kind = {draw_nothing, NULL, release, .hints = ""};
    struct start *start = overlay_open(ui, &kind, sizeof *start);
    struct picker *picker = start->picker = picker_open(ui, "Which projector?", chosen);
    start->ui = ui;
    picker_make_root(picker);
    for (size_t i = 0; i < ui->config->count; i++) {
        const struct profile *profile = &ui->config->profiles[i];
        picker_add(picker, profile->name,
                   phrase_of("profile  %s", profile->values[PROFILE_TARGET]).text, profile->name,
                   false);
    }
    serial_list(add_port, picker);
    picker_add(picker, "Type an address", "LAN, a serial device or a bridge", "?address", false);
    picker_add(picker, "Search the network", "discover projectors by SDDP", "?search", false);
    picker_add(picker, "Demo", "a simulated projector", "?demo", false);
}
