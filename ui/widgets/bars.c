#include "ui/widgets/bars.h"

#include "base/portable.h"
#include "catalog/setting.h"
#include "ui/terminal/keys.h"
#include "ui/widgets/label.h"

#include <string.h>

enum { WIDE_STATUS = 120 };

/* Gives the column after them. Each tab but the last gives up `squeeze` of its trailing blank. */
static int draw_tabs(const struct view *view, struct canvas canvas, const char *names, int squeeze)
{
    int column = draw(canvas, 0, 1, STYLE_TITLE, "dila") + 1 - squeeze;
    bool after_lit = false;
    for (const char *at = names; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        const struct phrase name = phrase_of("%.*s", (int)strcspn(at, " "), at),
                            command = phrase_of("panel %s", name.text);
        int code = view_key_for(view, command.text), start = column;
        bool here = strcmp(name.text, view->scope) == 0;
        column =
            draw(canvas, 0, column, here || (after_lit && squeeze) ? STYLE_LIT : STYLE_PLAIN, " ");
        column = draw(canvas, 0, column, here ? STYLE_LIT : STYLE_KEY, "%s%s",
                      code ? key_code_cap(code).text : "", code ? " " : "");
        column = draw(canvas, 0, column, here ? STYLE_LIT : STYLE_PLAIN, "%s ",
                      label_of(name.text).text) -
                 squeeze;
        if (canvas.height)
            view_add_spot(view, canvas_part(canvas, 0, start, 1, column - start), "%s",
                          command.text);
        after_lit = here;
    }
    return column;
}

void tabs_draw(const struct view *view, struct canvas canvas, const char *names)
{
    draw_tabs(view, canvas, names,
              draw_tabs(view, canvas_part(canvas, 0, 0, 0, canvas.width), names, 0) > canvas.width);
}

static struct phrase caps_of(const struct view *view, char *commands)
{
    struct phrase caps = {""};
    for (char *command; (command = cut_at(&commands, "|"));) {
        int code = view_key_for(view, command);
        if (*command == '"')
            caps = phrase_of("%s%.*s", caps.text, (int)strlen(command) - 2, command + 1);
        else if (code)
            caps = phrase_of("%s%s", caps.text, key_code_cap(code).text);
    }
    return caps;
}

void hints_draw(const struct view *view, struct canvas canvas, const char *hints)
{
    char copy[512];
    int column = 1;
    snprintf(copy, sizeof copy, "%s", hints);
    for (char *rest = copy, *item; (item = cut_at(&rest, ";"));) {
        char *label = strrchr(item, '=');
        if (!label)
            continue;
        *label++ = '\0';
        struct phrase caps = caps_of(view, item);
        if (*caps.text && column + text_width(caps.text) + 1 + text_width(label) <= canvas.width)
            column = draw(canvas, 0, draw(canvas, 0, column, STYLE_KEY, "%s", caps.text),
                          STYLE_FAINT, " %s  ", label);
    }
}

/* Work shows once it has taken long enough to wonder about. */
bool progress_draw(const struct view *view, struct canvas line, const char *position)
{
    const struct order *order = view->queue->running;
    if (!order || order->kind == ORDER_HOLD)
        return false;
    usec elapsed = view->now - view->queue->started,
         patience = order->kind == ORDER_LONG ? MS(100) : MS(600);
    view_repaint_at(view, view->now + (elapsed < patience ? patience - elapsed : MS(200)));
    if (elapsed < patience)
        return false;
    int code = view_key_for(view, "cancel");
    const struct phrase outlook = progress_outlook(view->progress, view->now);
    const struct phrase tail =
        phrase_of("  %s  %s%s",
                  *outlook.text ? outlook.text : phrase_of("%d s", (int)in_seconds(elapsed)).text,
                  code ? key_code_cap(code).text : "", code ? " cancels" : "");
    const char *latest = strrchr(view->news, '\n');
    const char *work = order->watches && *view->news ? latest ? latest + 1 : view->news
                       : *position                   ? position
                       : *view->progress->work.text  ? view->progress->work.text
                                                     : order->line;
    struct canvas room = canvas_part(line, 0, 0, 1, line.width - text_width(tail.text));
    draw(line, 0, draw(room, 0, 0, STYLE_WARNING, "%s…", work), STYLE_FAINT, "%s", tail.text);
    return true;
}

void message_draw(struct canvas canvas, const struct message *message)
{
    static const enum style styles[] = {[TONE_PLAIN] = STYLE_PLAIN,
                                        [TONE_GOOD] = STYLE_GOOD,
                                        [TONE_WARNING] = STYLE_WARNING,
                                        [TONE_BAD] = STYLE_BAD};
    enum style style = styles[message->tone];
    int rows =
        draw_wrapped(canvas_part(canvas, 0, 1, 0, canvas.width - 2), 0, style, message->text);
    rows = LESSER(rows, 5);
    struct canvas area = canvas_part(canvas, canvas.height - rows, 0, rows, canvas.width);
    draw_fill(area);
    draw_wrapped(canvas_part(area, 0, 1, rows, canvas.width - 2), 0, style, message->text);
}

static int draw_field(struct canvas canvas, int column, enum style style, const char *text,
                      const char *mark)
{
    return draw(canvas, 0, draw(canvas, 0, column, style, "%s%s", text, mark), STYLE_FRAME, " │ ");
}

static int draw_power(const struct view *view, struct canvas canvas)
{
    const struct projector *projector = view->projector;
    struct shown power = label_value(view, setting_named("power"));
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

/* The poller looks at these three in any case. */
static int draw_picture_fields(const struct view *view, struct canvas canvas, int column)
{
    static const char *const names[] = {"source", "hdr", "picture-mode"};
    for (size_t i = 0; projector_is(view->projector, "power", "on") && i < COUNT_OF(names); i++) {
        const struct setting *setting = setting_named(names[i]);
        const struct shown shown = label_polled_value(view, setting);
        if (shown.value && !(setting_has(setting, TRAIT_SIGNAL) &&
                             projector_is(view->projector, "signal", "none")))
            column = draw_field(canvas, column, shown.style, shown.text.text, shown.mark);
    }
    return column;
}

void status_draw(const struct view *view, struct canvas canvas, const char *flags)
{
    static const char *const troubles[] = {[HEALTH_NEW] = "connecting… ",
                                           [HEALTH_UP] = "",
                                           [HEALTH_SILENT] = "✗ no answer ",
                                           [HEALTH_DOWN] = "✗ no link ",
                                           [HEALTH_LOCKED] = "✗ password "};
    const struct projector *projector = view->projector;
    const struct target *target = session_target(projector->session);
    struct shown input = label_value(view, setting_named("input")),
                 signal = label_value(view, setting_named("signal"));
    int column = draw_power(view, canvas);
    column = draw_field(canvas, column, input.style, input.value ? input.text.text : "Input ?",
                        input.mark);
    bool none = projector_is(projector, "signal", "none");
    column =
        draw_field(canvas, column, none ? STYLE_WARNING : signal.style,
                   none ? "No signal" : phrase_of("Signal %s", signal.text.text).text, signal.mark);
    if (canvas.width >= WIDE_STATUS)
        column = draw_picture_fields(view, canvas, column);
    bool known = projector->identity.acquaintance != MODEL_ANY;
    column = draw_field(canvas, column, known ? STYLE_PLAIN : STYLE_FAINT,
                        known ? identity_label(&projector->identity).text : "Model ?", "");
    enum health health = session_status(projector->session)->health;
    column = draw(canvas, 0, column, health == HEALTH_NEW ? STYLE_WARNING : STYLE_BAD, "%s",
                  troubles[health]);
    draw(canvas, 0, column, STYLE_PLAIN, "%s %s", link_kind_name(target->kind), target->label.text);

    draw(canvas, 0, canvas.width - text_width(flags), STYLE_LIT, "%s", flags);
}
