#include "ui/bars.h"

#include "ui/label.h"
#include "ui/panels/panel.h"

#include <string.h>

void tabs_draw(struct ui *ui, struct canvas canvas)
{
    int column = draw(canvas, 0, 1, STYLE_TITLE, "dila") + 1;
    for (size_t i = 0; i < PANELS; i++) {
        const char *name = panels[i]->name;
        int code = keymap_key_for(&ui->keymap, panels[ui->panel]->name,
                                  phrase_of("panel %s", name).text),
            start = column;
        bool here = i == ui->panel;
        column = draw(canvas, 0, column, here ? STYLE_LIT : STYLE_KEY, " %s%s",
                      code ? key_code_cap(code).text : "", code ? " " : "");
        column =
            draw(canvas, 0, column, here ? STYLE_LIT : STYLE_PLAIN, "%s ", label_of(name).text);
        ui_add_spot(ui, canvas_part(canvas, 0, start, 1, column - start), "panel %s", name);
    }
}

static struct phrase caps_of(struct ui *ui, char *commands)
{
    struct phrase caps = {""};
    for (char *command; (command = strsep(&commands, "|"));) {
        int code = keymap_key_for(&ui->keymap, panels[ui->panel]->name, command);
        if (*command == '"')
            caps = phrase_of("%s%.*s", caps.text, (int)strlen(command) - 2, command + 1);
        else if (code)
            caps = phrase_of("%s%s", caps.text, key_code_cap(code).text);
    }
    return caps;
}

void hints_draw(struct ui *ui, struct canvas canvas, const char *hints)
{
    char copy[512];
    int column = 1;
    snprintf(copy, sizeof copy, "%s", hints);
    for (char *rest = copy, *item; (item = strsep(&rest, ";"));) {
        char *label = strrchr(item, '=');
        if (!label)
            continue;
        *label++ = '\0';
        struct phrase caps = caps_of(ui, item);
        if (*caps.text && column + text_width(caps.text) + 1 + text_width(label) <= canvas.width)
            column = draw(canvas, 0, draw(canvas, 0, column, STYLE_KEY, "%s", caps.text),
                          STYLE_FAINT, " %s  ", label);
    }
}

/* Work shows once it has taken long enough to wonder about. */
static bool draw_progress(struct ui *ui, struct canvas line)
{
    const struct context *context = &ui->context;
    const struct order *order = ui->queue.running;
    if (!order || order->kind == ORDER_HOLD)
        return false;
    usec elapsed = loop_now(ui->loop) - ui->queue.started,
         patience = order->kind == ORDER_LONG ? MS(100) : MS(600);
    ui_repaint_at(ui, loop_now(ui->loop) + (elapsed < patience ? patience - elapsed : MS(200)));
    if (elapsed < patience)
        return false;
    int code = keymap_key_for(&ui->keymap, panels[ui->panel]->name, "cancel");
    struct phrase tail = phrase_of("  %d s  %s%s", (int)in_seconds(elapsed),
                                   code ? key_code_cap(code).text : "", code ? " cancels" : "");
    const char *work = *context->position.text        ? context->position.text
                       : *context->progress.work.text ? context->progress.work.text
                                                      : order->line;
    struct canvas room = canvas_part(line, 0, 0, 1, line.width - text_width(tail.text));
    draw(line, 0, draw(room, 0, 0, STYLE_WARNING, "%s…", work), STYLE_FAINT, "%s", tail.text);
    return true;
}

void message_draw(struct ui *ui, struct canvas canvas)
{
    static const enum style styles[] = {
        [TONE_PLAIN] = STYLE_PLAIN, [TONE_GOOD] = STYLE_GOOD, [TONE_BAD] = STYLE_BAD};
    const char *text = ui->message.text;
    enum style style = styles[ui->message.tone];
    if (ui->running && !(*text && ui->message.tone == TONE_BAD) &&
        draw_progress(ui, canvas_part(canvas, canvas.height - 1, 1, 1, canvas.width - 2)))
        return;
    if (ui->running && session_is_lost(ui->connection.session) &&
        (!*text || ui->message.tone == TONE_GOOD)) {
        text = session_status(ui->connection.session)->trouble.text;
        style = STYLE_WARNING;
    }
    int rows = draw_wrapped(canvas_part(canvas, 0, 1, 0, canvas.width - 2), 0, style, text);
    rows = LESSER(rows, 5);
    struct canvas area = canvas_part(canvas, canvas.height - rows, 0, rows, canvas.width);
    draw_fill(area);
    draw_wrapped(canvas_part(area, 0, 1, rows, canvas.width - 2), 0, style, text);
}

static int draw_field(struct canvas canvas, int column, enum style style, const char *text,
                      const char *mark)
{
    return draw(canvas, 0, draw(canvas, 0, column, style, "%s%s", text, mark), STYLE_FRAME, " │ ");
}

static int draw_power(struct ui *ui, struct canvas canvas)
{
    const struct projector *projector = ui->context.projector;
    struct shown power = label_value(ui, setting_named("power"));
    bool on = projector_is(projector, "power", "on"),
         standby = projector_is(projector, "power", "standby");
    enum style style = *power.mark || !power.value ? power.style
                       : on                        ? STYLE_GOOD
                       : standby                   ? STYLE_PLAIN
                                                   : STYLE_WARNING;
    if (projector_is(projector, "power", "emergency"))
        style = STYLE_BAD;
    const char *lamp = !power.value ? "Power" : *power.mark || standby ? "○" : on ? "●" : "◐";
    return draw_field(canvas, 1, style, phrase_of("%s %s", lamp, power.text.text).text, power.mark);
}

void status_draw(struct ui *ui, struct canvas canvas)
{
    static const char *const troubles[] = {[HEALTH_NEW] = "connecting… ",
                                           [HEALTH_UP] = "",
                                           [HEALTH_SILENT] = "✗ no answer ",
                                           [HEALTH_DOWN] = "✗ no link ",
                                           [HEALTH_LOCKED] = "✗ password "};
    const struct projector *projector = ui->context.projector;
    const struct target *target = session_target(projector->session);
    struct shown input = label_value(ui, setting_named("input")),
                 signal = label_value(ui, setting_named("signal"));
    int column = draw_power(ui, canvas);
    column = draw_field(canvas, column, input.style, input.value ? input.text.text : "Input ?",
                        input.mark);
    bool none = projector_is(projector, "signal", "none");
    column =
        draw_field(canvas, column, none ? STYLE_WARNING : signal.style,
                   none ? "No signal" : phrase_of("Signal %s", signal.text.text).text, signal.mark);
    bool known = projector->identity.acquaintance != MODEL_ANY;
    column = draw_field(canvas, column, known ? STYLE_PLAIN : STYLE_FAINT,
                        known ? identity_label(&projector->identity).text : "Model ?", "");
    enum health health = session_status(projector->session)->health;
    column = draw(canvas, 0, column, health == HEALTH_NEW ? STYLE_WARNING : STYLE_BAD, "%s",
                  troubles[health]);
    draw(canvas, 0, column, STYLE_PLAIN, "%s %s", link_kind_name(target->kind), target->label.text);

    const struct journal *journal = &ui->context.journal;
    struct phrase flags = phrase_of("%s%s",
                                    !journal->marked        ? ""
                                    : journal->showing_mark ? " A: marked "
                                                            : " B: now ",
                                    ui->recorder.file ? " ● REC " : "");
    draw(canvas, 0, canvas.width - text_width(flags.text), STYLE_LIT, "%s", flags.text);
}
