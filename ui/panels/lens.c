/* Lens: the picture inside the screen, the memories, and what else belongs to the lens. */
#include "ui/panels/lens.h"

#include "catalog/rule.h"
#include "catalog/setting.h"
#include "ui/panels/panel.h"
#include "ui/widgets/label.h"

#include <math.h>
#include <stdlib.h>

/* For the drawing only: how far a second of motor is drawn, in steps. */
enum { STEPS_PER_SECOND = 20 };

static usec motor_time(const struct view *view, enum axis axis)
{
    const struct lens_count *lens = &view->projector->lens;
    bool runs = lens->running && lens->running->axis == axis;
    return lens->motor_time[axis] + (runs ? lens->running->sign * (view->now - lens->started) : 0);
}

/* From -1 to 1. The first steps show, and no number of them leaves the screen. */
static double travel(const struct view *view, enum axis axis)
{
    double steps =
        view->projector->lens.steps[axis] + in_seconds(motor_time(view, axis)) * STEPS_PER_SECOND;
    return steps / (fabs(steps) + 8);
}

static void draw_picture(const struct view *view, struct canvas canvas)
{
    struct canvas screen = draw_outline(canvas, STYLE_FRAME);
    double scale = 0.6 + 0.3 * travel(view, AXIS_ZOOM);
    int width = (int)lround(screen.width * scale / 2) * 2,
        height = GREATER((int)lround(screen.height * scale), 1);
    int left = (int)lround((screen.width - width) * (1 + travel(view, AXIS_X)) / 2);
    int top = (int)lround((screen.height - height) * (1 - travel(view, AXIS_Y)) / 2);
    for (int row = 0; row < height; row++)
        draw_repeated(screen, top + row, left, STYLE_KEY, "░", width);
}

static void draw_counts(const struct view *view, struct canvas canvas)
{
    static const char *const ways[AXES][3] = {{"Shift", "left", "right"},
                                              {"Shift", "down", "up"},
                                              {"Zoom", "tele", "wide"},
                                              {"Focus", "near", "far"}};
    const struct lens_count *lens = &view->projector->lens;
    bool motors = lens_has_motors(view->projector);
    draw(canvas, 0, 0, STYLE_TITLE, "Counted steps");
    draw(canvas, 1, 0, STYLE_FAINT, "since the last recall");
    for (enum axis axis = 0; axis < AXES; axis++) {
        int steps = lens->steps[axis];
        usec time = motor_time(view, axis);
        /* By keys, which way is near or tele is not known. */
        bool named = motors || axis < AXIS_ZOOM;
        const char *way = !steps      ? ""
                          : named     ? ways[axis][1 + (steps > 0)]
                          : steps > 0 ? "plus"
                                      : "minus";
        enum style style =
            lens->running && lens->running->axis == axis ? STYLE_WARNING : STYLE_PLAIN;
        int end = draw(canvas, 2 + (int)axis, 0, style, "%-5s %s %d %s", ways[axis][0],
                       axis == AXIS_X   ? "H"
                       : axis == AXIS_Y ? "V"
                                        : " ",
                       abs(steps), way);
        if (time)
            draw(canvas, 2 + (int)axis, end + (steps != 0), style, "%+.1fs", in_seconds(time));
    }
    draw(canvas, 6, 0, STYLE_FAINT, "%s, by %s", view->coarse ? "Coarse" : "Fine",
         motors ? "motor" : "handset key");
    if (lens->running)
        view_repaint_at(view, view->now + MS(100));
}

static void draw_lens(const struct panel_call *call, struct canvas canvas)
{
    const struct view *view = call->view;
    enum { COUNTS_WIDTH = 23 };
    struct canvas rows, drawing;
    rows_split(canvas, 8, &rows, &drawing);
    int width = LESSER(drawing.width - COUNTS_WIDTH - 1, drawing.height * 4);
    draw_picture(view,
                 canvas_part(drawing, 0, 0, LESSER(drawing.height - 1, width / 3 + 1), width));
    draw_counts(view, canvas_part(drawing, 0, width + 1, drawing.height, COUNTS_WIDTH));
    rows_draw(view, call->rows, rows);
}

static const struct setting *memory_name(const struct view *view, const char *number)
{
    struct row row;
    return row_resolve(view, phrase_of("lens-memory-name-%s", number).text, &row) &&
                   row.kind == ROW_SETTING
               ? row.setting
               : NULL;
}

/* What the model tells of a memory, where it tells anything. */
static const char *memory_state(const struct view *view, const struct choice *memory)
{
    const struct projector *projector = view->projector;
    const struct setting *saved = setting_named("lens-memory-save"),
                         *recalled = setting_named("lens-memory");
    size_t index = (size_t)(memory->data[0] - '0');
    struct shown last = label_value(view, recalled), flags = {0};
    if (last.value && value_is(last.value, &projector->identity, memory->name))
        return *last.mark ? "recalled»" : "in use";
    if (projector_can_read(projector, saved))
        flags = label_value(view, saved);
    if (!flags.value || *flags.mark || index >= flags.value->data.length)
        return "";
    return flags.value->data.data[index] == '1' ? "saved" : "empty";
}

static void add_memories(const struct view *view, struct rows *rows)
{
    const struct identity *identity = view->identity;
    const struct setting *memories = setting_named("lens-memory");
    for (const struct choice *memory = NULL; setting_presence(memories, identity) != UNSUPPORTED &&
                                             (memory = choice_after(memories, identity, memory));) {
        struct row row = {.kind = ROW_COMMAND, .setting = memory_name(view, memory->name)};
        struct shown name =
            row.setting ? label_value(view, row.setting) : (struct shown){.mark = ""};
        snprintf(row.name, sizeof row.name, "memory-%s", memory->name);
        snprintf(row.label, sizeof row.label, "%s %s",
                 rule_value(RULE_LABEL, memories->name, identity) ? "Installation" : "Memory",
                 memory->name);
        snprintf(row.command, sizeof row.command, "memory %s", memory->name);
        snprintf(row.detail, sizeof row.detail, "%-*.14s%s", row.setting ? 13 : 0,
                 phrase_of("%s%s", name.text.text, name.mark).text, memory_state(view, memory));
        rows_add(rows, &row);
    }
}

static void add_rows(const struct panel_call *call)
{
    const struct view *view = call->view;
    struct rows *rows = call->rows;
    rows_add_names(view, rows,
                   rule_value(RULE_LABEL, "lens-memory", view->identity) ? "| #Installation-modes"
                                                                         : "|");
    add_memories(view, rows);
}

void lens_offer_memory(const struct view *view, const char *number, struct ui_requests *requests)
{
    const struct identity *identity = view->identity;
    struct menu *menu = request_menu(
        requests, phrase_of("%s %s", label_on_model("lens-memory", identity).text, number).text);
    menu_add(menu, "Recall", "move the lens there", phrase_of("set lens-memory %s", number).text,
             false);
    if (identity_has_installation_modes(identity))
        text_printf(
            &menu->preface,
            "No command to save the lens is known for this model. It is thought to keep the "
            "position with the mode in use (unverified): recall the mode first, then move the "
            "lens.\n");
    if (setting_is_offered(setting_named("lens-memory-save"), identity))
        menu_add(menu, "Save", "store the present position",
                 phrase_of("set lens-memory-save %s", number).text, false);
    if (memory_name(view, number))
        menu_add(menu, "Rename", "", phrase_of("open lens-memory-name-%s", number).text, false);
}

const struct panel lens_panel = {
    .name = "lens",
    .hints = "jog shift-left|jog shift-up|jog shift-down|jog shift-right=shift;jog zoom-wide|jog "
             "zoom-tele=zoom;"
             "jog focus-near|jog focus-far=focus;coarse=coarse;cursor up|cursor "
             "down=select;open=open;keys=help;quit=quit",
    .names =
        "aperture auto-aperture lens-center shutter test-pattern lens-pattern lens-lock lens-cover",
    .draw = draw_lens,
    .add_rows = add_rows,
};
