/* Remote: the arrows are the handset's, and the panel tells what the projector is doing. */
#include "ui/panels/panel.h"

#include <stdlib.h>

static const char *advice(const struct projector *projector)
{
    if (projector_is(projector, "power", "standby"))
        return "In standby. The On button starts it.";
    if (projector_is(projector, "power", "warming"))
        return "Warming up.";
    if (projector_is(projector, "power", "cooling"))
        return "Cooling. It cannot be started until it is in standby.";
    if (projector_is(projector, "power", "emergency"))
        return "The projector reports a fault. Look at its lamps.";
    return projector_is(projector, "power", "on") ? NULL : "Waiting for the projector.";
}

static void draw_commands(const struct view *view, struct canvas canvas)
{
    const struct traffic_line *line;
    int row = 1;

    draw(canvas, 0, 2, STYLE_TITLE, "Last commands");
    for (size_t age = 0; row < canvas.height && (line = traffic_line(view->traffic, age)); age++)
        if (line->is_operation)
            draw(canvas, row++, 2, STYLE_PLAIN, "%s", line->meaning);
    if (row == 1)
        draw(canvas, 1, 2, STYLE_FAINT, "None lately.");
}

static void draw_remote(const struct panel_call *call, struct canvas canvas)
{
    const struct view *view = call->view;
    static const char names[] =
        "input source hdr | picture-mode color-profile color-temp gamma gamma-value | "
        "lamp-power laser-power lens-memory anamorphic light-hours";
    static const char more_names[] =
        "#Signal input source hdr colorimetry color-space color-depth input-level | #Picture "
        "picture-mode color-profile color-temp gamma gamma-value "
        "contrast brightness lamp-power laser-power dynamic-control light-hours | #Lens "
        "lens-memory aperture auto-aperture anamorphic mask lens-lock";
    enum { TALL = 33 };
    const struct projector *projector = view->projector;
    struct canvas inside = canvas_part(canvas, 1, 1, canvas.height - 1, canvas.width - 2);
    if (advice(projector) || projector->identity.acquaintance == MODEL_ANY) {
        draw_wrapped(canvas_part(inside, 0, 2, inside.height, inside.width - 2), 0, STYLE_PLAIN,
                     advice(projector) ? advice(projector) : "");
        return;
    }
    /* This is only an overview: it probes for nothing, and has nothing to click. */
    struct needs *needs = view->needs;
    struct rows *rows = call->rows;
    size_t probes = needs->probes.count, spots = needs->spot_count;
    int line = 0;
    rows_add_names(view, rows, inside.height < TALL ? names : more_names);
    for (const struct row *row = rows->items; row < rows->items + rows->count; row++)
        if (row->kind == ROW_GAP || row->kind == ROW_HEADING ||
            (row->kind == ROW_SETTING && projector_can_read(projector, row->setting)))
            row_draw(view, canvas_part(inside, line++, 0, 1, inside.width), row, false);
    needs->probes.count = probes;
    needs->spot_count = spots;
    if (line < inside.height - 6)
        draw_commands(view,
                      canvas_part(inside, line + 1, 0, inside.height - line - 4, inside.width));
    if (line < inside.height - 2)
        draw(inside, inside.height - 2, 2, STYLE_FAINT,
             "Here the arrows work the projector's menu.");
}

const struct panel remote_panel = {
    .name = "remote",
    .hints = "button left|button up|button down|button right=menu;button ok=OK;panel "
             "next=panel;" HINTS_ALWAYS,
    .draw = draw_remote,
};
