#include "ui/paint.h"

#include "ui/bars.h"
#include "ui/handset.h"
#include "ui/label.h"
#include "ui/overlays/overlay.h"
#include "ui/panels/panel.h"

enum { LEAST_WIDTH = 80, LEAST_HEIGHT = 24 };

bool paint_has_room(void)
{
    struct canvas screen = canvas_screen(NULL);
    return screen.width >= LEAST_WIDTH && screen.height >= LEAST_HEIGHT;
}

static void draw_overlays(struct ui *ui, struct overlay *overlay, const struct layout *layout)
{
    if (!overlay)
        return;
    draw_overlays(ui, overlay->below, layout);
    /* Only the topmost can be clicked or typed in. */
    ui->spot_count = 0;
    ui->caret_row = -1;
    overlay->draw(ui, overlay, layout);
}

static void draw_remote(struct ui *ui, const struct layout *layout)
{
    const struct panel *panel = panels[ui->panel];
    tabs_draw(ui, layout->screen);
    handset_draw(ui, canvas_part(layout->body, 0, 0, layout->body.height, HANDSET_WIDTH));
    panel->draw(ui, draw_box(layout->panel, label_of(panel->name).text));
    if (ui->coarse)
        draw(layout->panel, 0, layout->panel.width - 10, STYLE_WARNING, " coarse ");
    status_draw(ui,
                canvas_part(layout->screen, layout->screen.height - 1, 0, 1, layout->screen.width));
}

static void draw_all(struct ui *ui, struct canvas screen)
{
    struct layout layout = {.screen = screen,
                            .body = canvas_part(screen, 1, 0, screen.height - 4, screen.width),
                            .line = canvas_part(screen, screen.height - 2, 0, 1, screen.width)};
    layout.panel =
        ui->running ? canvas_part(layout.body, 0, HANDSET_WIDTH, layout.body.height, screen.width)
                    : layout.body;
    if (ui->running)
        draw_remote(ui, &layout);
    else
        draw(screen, 0, draw(screen, 0, 1, STYLE_TITLE, "dila"), STYLE_FAINT,
             "  a remote for JVC D-ILA projectors");
    hints_draw(ui, canvas_part(screen, screen.height - 3, 0, 1, screen.width),
               ui->overlay ? ui->overlay->hints : panels[ui->panel]->hints);
    draw_overlays(ui, ui->overlay, &layout);
    if (!ui->overlay || !ui->overlay->takes_line)
        message_draw(ui, canvas_part(screen, 0, 0, screen.height - 1, screen.width));
}

void paint(struct ui *ui)
{
    struct canvas screen = canvas_begin(&ui->theme, ui->blank ? STYLE_BLANK : STYLE_PLAIN);
    ui->wanted.count = ui->probes.count = ui->spot_count = 0;
    ui->caret_row = -1;
    ui->repaint_at = NEVER;
    ui->connection.traffic.watcher = NULL;
    if (!ui->blank && paint_has_room())
        draw_all(ui, screen);
    else if (!ui->blank)
        draw_wrapped(
            screen, 0, STYLE_PLAIN,
            phrase_of("The terminal is too small: it is %dx%d, and dila needs %dx%d. Ctrl-C quits.",
                      screen.width, screen.height, LEAST_WIDTH, LEAST_HEIGHT)
                .text);
    canvas_end(ui->caret_row, ui->caret_column);
    for (size_t i = 0; i < ui->probes.count; i++)
        wanted_add(&ui->wanted, ui->probes.items[i]);
    if (ui->running)
        poller_want(&ui->poller, &ui->wanted);
}
