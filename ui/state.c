#include "ui/state.h"

#include <stdlib.h>
#include <string.h>

void ui_init(struct ui *ui, struct loop *loop, const char *const *options,
             const struct config *config)
{
    struct text names = {0};
    ui->loop = loop;
    ui->task = loop_task(loop);
    ui->config = config;
    memcpy(ui->options, options, sizeof ui->options);
    for (size_t i = 0; i < BUTTONS; i++)
        text_printf(&names, "%s ", buttons[i].name);
    ui->vocabulary = (struct vocabulary){panel_names, names.data};
    for (size_t i = 0; i < PANELS; i++)
        ui->panel_states[i] = allocate(panels[i]->state_size);
    ui->target.name = phrase_of("gamma %g", STRAIGHT_GAMMA);
    curve_straight(&ui->target.curve, LEVEL_STANDARD);
}

void ui_release(struct ui *ui)
{
    for (size_t i = 0; i < PANELS; i++)
        free(ui->panel_states[i]);
    for (size_t i = 0; i < OPTIONS; i++)
        free(ui->measuring_options[i]);
    free((char *)ui->vocabulary.buttons);
    keymap_free(&ui->keymap);
    text_free(&ui->output.text);
    text_free(&ui->live_news);
}

struct view ui_view(struct ui *ui)
{
    const struct context *context = &ui->context;
    return (struct view){.projector = context->projector,
                         .identity = &context->projector->identity,
                         .queue = &ui->queue,
                         .keymap = &ui->keymap,
                         .scope = panels[ui->panel]->name,
                         .coarse = ui->coarse,
                         .now = loop_now(ui->loop),
                         .traffic = &ui->connection.traffic,
                         .target = &ui->target,
                         .measuring = &context->measuring,
                         .live = &ui->live,
                         .progress = &context->progress,
                         .news =
                             text_string(ui->queue.running && ui->queue.running->kind == ORDER_LONG
                                             ? &ui->output.text
                                             : &ui->live_news),
                         .needs = &ui->needs};
}

struct panel_call ui_panel_call(struct ui *ui, const struct view *view,
                                struct ui_requests *requests)
{
    const struct panel_call call = {view, ui->panel_states[ui->panel], allocate(sizeof *call.rows),
                                    requests};
    call.rows->cursor = &ui->cursors[ui->panel];
    panel_gather(panels[ui->panel], &call);
    return call;
}

const struct faces *ui_faces(struct ui *ui)
{
    faces_resolve(&ui->handset.faces, &ui->context.projector->identity);
    return &ui->handset.faces;
}

void ui_tell(struct ui *ui, enum tone tone, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(ui->message.text, sizeof ui->message.text, format, args);
    va_end(args);
    ui->message.tone = tone;
    task_poke(ui->task);
}

void ui_open(struct ui *ui, struct overlay *overlay)
{
    overlay->below = ui->overlay;
    ui->overlay = overlay;
    task_poke(ui->task);
}

void ui_close(struct ui *ui, struct overlay *overlay)
{
    for (struct overlay **at = &ui->overlay; *at; at = &(*at)->below) {
        if (*at != overlay)
            continue;
        *at = overlay->below;
        if (overlay == ui->line.dialog)
            ui->line.dialog = NULL;
        overlay_free(overlay);
        task_poke(ui->task);
        return;
    }
}

void ui_ask_password(struct ui *ui)
{
    ui->asked_password = true;
    ui_open(ui, dialog_new(&(struct ui_request){
                    REQUEST_ENTRY,
                    REQUEST_USE_PASSWORD,
                    (char[]){""},
                    {"Projector password (not shown; it is in the Network menu)"}}));
}
