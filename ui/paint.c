#include "ui/paint.h"
#include "ui/widgets/label.h"

#include <stdlib.h>

enum { LEAST_WIDTH = 80, LEAST_HEIGHT = 24 };

bool paint_has_room(void)
{
    struct canvas screen = canvas_screen(NULL);
    return screen.width >= LEAST_WIDTH && screen.height >= LEAST_HEIGHT;
}

static void draw_overlays(struct overlay *overlay, const struct view *view,
                          const struct layout *layout)
{
    if (!overlay)
        return;
    draw_overlays(overlay->below, view, layout);
    /* Only the topmost can be clicked or typed in. */
    view->needs->spot_count = 0;
    view->needs->caret_row = -1;
    overlay->draw(overlay, view, layout);
}

static void draw_panel(struct ui *ui, const struct view *view, struct canvas canvas)
{
    const struct panel *panel = panels[ui->panel];
    const struct panel_call call = ui_panel_call(ui, view, NULL);
    struct canvas inside = draw_box(canvas, label_of(panel->name).text);
    if (panel->draw)
        panel->draw(&call, inside);
    else
        rows_draw(view, call.rows, inside);
    free(call.rows);
    if (ui->coarse)
        draw(canvas, 0, canvas.width - 10, STYLE_WARNING, " coarse ");
}

static void draw_remote(struct ui *ui, const struct view *view, const struct layout *layout)
{
    const struct history *history = &ui->context.history;
    const size_t others = server_count_clients(&ui->connection.share.server);
    const struct phrase flags =
        phrase_of("%s%s%s",
                  others ? phrase_of(" +%zu on the link ", others).text
                  : session_status(ui->connection.session)->through_dila ? " shared link "
                                                                         : "",
                  !history->marked        ? ""
                  : history->showing_mark ? " A: marked "
                                          : " B: now ",
                  ui->recorder.file ? " ● REC " : "");
    ui_faces(ui);
    tabs_draw(view, layout->screen, panel_names);
    handset_draw(view, &ui->handset,
                 canvas_part(layout->body, 0, 0, layout->body.height, HANDSET_WIDTH));
    draw_panel(ui, view, layout->panel);
    status_draw(view,
                canvas_part(layout->screen, layout->screen.height - 1, 0, 1, layout->screen.width),
                flags.text);
}

/* A failure comes before progress, and a lost link before good news. */
static void draw_message(const struct ui *ui, const struct view *view, struct canvas canvas)
{
    struct message message = ui->message;
    const struct session *session = ui->connection.session;
    if (ui->running && !(*message.text && message.tone == TONE_BAD) &&
        progress_draw(view, canvas_part(canvas, canvas.height - 1, 1, 1, canvas.width - 2),
                      ui->context.position.text))
        return;
    if (ui->running && session_is_lost(session) && (!*message.text || message.tone == TONE_GOOD)) {
        snprintf(message.text, sizeof message.text, "%s", session_trouble_in_short(session).text);
        message.tone = TONE_WARNING;
    }
    message_draw(canvas, &message);
}

static void draw_all(struct ui *ui, struct canvas screen)
{
    const struct view view = ui_view(ui);
    struct layout layout = {.screen = screen,
                            .body = canvas_part(screen, 1, 0, screen.height - 4, screen.width),
                            .line = canvas_part(screen, screen.height - 2, 0, 1, screen.width)};
    layout.panel =
        ui->running ? canvas_part(layout.body, 0, HANDSET_WIDTH, layout.body.height, screen.width)
                    : layout.body;
    if (ui->running)
        draw_remote(ui, &view, &layout);
    else
        draw(screen, 0, draw(screen, 0, 1, STYLE_TITLE, "dila"), STYLE_FAINT,
             "  a remote for JVC D-ILA projectors");
    hints_draw(&view, canvas_part(screen, screen.height - 3, 0, 1, screen.width),
               ui->overlay ? ui->overlay->hints : panels[ui->panel]->hints);
    draw_overlays(ui->overlay, &view, &layout);
    if (!ui->overlay || !ui->overlay->takes_line)
        draw_message(ui, &view, canvas_part(screen, 0, 0, screen.height - 1, screen.width));
}

void paint(struct ui *ui)
{
    struct canvas screen = canvas_begin(&ui->theme, ui->blank ? STYLE_BLANK : STYLE_PLAIN);
    struct needs *needs = &ui->needs;
    needs->shown.count = needs->probes.count = needs->spot_count = 0;
    needs->caret_row = -1;
    needs->repaint_at = NEVER;
    needs->traffic = false;
    if (!ui->blank && paint_has_room())
        draw_all(ui, screen);
    else if (!ui->blank)
        draw_wrapped(
            screen, 0, STYLE_PLAIN,
            phrase_of("The terminal is too small: it is %dx%d, and dila needs %dx%d. Ctrl-C quits.",
                      screen.width, screen.height, LEAST_WIDTH, LEAST_HEIGHT)
                .text);
    canvas_end(needs->caret_row, needs->caret_column);
    traffic_watch(&ui->connection.traffic, needs->traffic ? ui->task : NULL);
    for (size_t i = 0; i < needs->probes.count; i++)
        wanted_add(&needs->shown, needs->probes.items[i]);
    if (ui->running)
        poller_want(&ui->poller, &needs->shown);
}
