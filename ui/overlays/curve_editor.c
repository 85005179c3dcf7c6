/* Nudges control points of the gamma curve. Nothing is sent until it is written, once. */
#include "catalog/setting.h"
#include "format/store.h"
#include "format/user/curve_file.h"
#include "ui/overlays/overlay.h"
#include "ui/widgets/curve_plot.h"

#include <stdlib.h>
#include <string.h>

enum { SPACING = 17, HANDLES = (GAMMA_POINTS - 1) / SPACING + 1, ALL_COLORS = COLORS };

struct curve_editor {
    struct overlay overlay;
    struct curve base;
    int offsets[COLORS][HANDLES];
    int handle, color;
};

static struct curve draft_of(const struct curve_editor *editor)
{
    struct curve draft;
    for (size_t color = 0; color < COLORS; color++) {
        for (int i = 0; i < GAMMA_POINTS; i++) {
            const int *offsets = &editor->offsets[color][i / SPACING];
            int past = i % SPACING,
                offset = past ? (offsets[0] * (SPACING - past) + offsets[1] * past) / SPACING
                              : offsets[0];
            draft.points[color][i] = clamp(editor->base.points[color][i] + offset, 0, GAMMA_TOP);
        }
    }
    return draft;
}

static bool is_unwritten(const struct view *view, const struct curve_editor *editor)
{
    struct curve draft = draft_of(editor), held = editor->base;
    tables_on_show(view, &held);
    return memcmp(&draft, &held, sizeof draft) != 0;
}

static void draw_editor(struct overlay *overlay, const struct view *view,
                        const struct layout *layout)
{
    static const enum style styles[] = {STYLE_RED, STYLE_GREEN, STYLE_BLUE};
    const struct curve_editor *editor = (const struct curve_editor *)overlay;
    struct canvas box = draw_box(
        layout->panel, is_unwritten(view, editor) ? "Gamma curve: not yet written" : "Gamma curve");
    struct curve draft = draft_of(editor);

    int index = editor->handle * SPACING,
        column = draw(box, 0, 1, STYLE_TITLE, "Point %-4d", index);
    for (int color = 0; color < COLORS; color++) {
        bool chosen = editor->color == ALL_COLORS || editor->color == color;
        column = draw(box, 0, column, chosen ? styles[color] : STYLE_FAINT, "%s%c %-5d",
                      chosen ? "▸" : " ", "RGB"[color], draft.points[color][index]);
    }
    draw(box, 0, column, STYLE_FAINT, " target %d", view->target->curve.points[0][index]);
    curve_plot_draw(canvas_part(box, 1, 1, box.height - 1, box.width - 2),
                    &(struct curve_plot){PLOT_TABLE, &draft, LEVEL_STANDARD, "draft", view->target,
                                         true, index, (size_t)editor->color % COLORS});
}

static void nudge(struct curve_editor *editor, int by)
{
    for (int color = 0; color < COLORS; color++) {
        int base = editor->base.points[color][(size_t)editor->handle * SPACING],
            *offset = &editor->offsets[color][editor->handle];
        if (editor->color == ALL_COLORS || editor->color == color)
            *offset = clamp(*offset + by, -base, GAMMA_TOP - base);
    }
}

/* Through a file, so that the edit outlives a failed write and can be recorded. */
static void write_draft(const struct curve_editor *editor, const struct view *view,
                        struct ui_requests *requests)
{
    struct curve draft = draft_of(editor);
    struct text csv = {0};
    struct error error;
    char *path = store_dated_path("edited-curve", ".csv", &error);
    curve_write(&draft, "", &csv);
    /* An edit of the projector's own table is not refused for the input level that it came with. */
    bool exempt = setting_layout_is_known(curve_setting(0), view->identity) &&
                  !(curve_levels(&draft) >> input_level_on_show(view) & 1);
    if (path && store_write(path, &csv, &error))
        request_command_with(requests, exempt ? "curve put --force" : "curve put", path);
    else
        request_add(requests, REQUEST_COMPLAIN, "%s", error.text);
    text_free(&csv);
    store_abandon(path);
}

static void editor_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                       struct ui_requests *requests)
{
    struct curve_editor *editor = (struct curve_editor *)overlay;
    int code = key->code;
    if (code == K_LEFT || code == K_RIGHT)
        editor->handle = clamp(editor->handle + (code == K_LEFT ? -1 : 1), 0, HANDLES - 1);
    else if (code == K_UP || code == K_DOWN || code == '+' || code == '-')
        nudge(editor, (code == K_UP || code == '+' ? 1 : -1) * (view->coarse ? 8 : 1));
    else if (code == K_TAB || code == 'c')
        editor->color = (editor->color + 1) % (COLORS + 1);
    else if (code == 'w')
        write_draft(editor, view, requests);
    else
        editor_common_key(view, code, is_unwritten(view, editor), requests);
}

struct overlay *curve_editor_new(const struct view *view)
{
    static const struct overlay kind = {
        draw_editor, editor_key, NULL,
        .hints =
            "\"←→\"=point;\"↑↓\"=nudge;\"Tab\"=colour;\"f\"=fine/coarse;\"w\"=write;\"Esc\"=leave"};
    struct curve curve;
    if (!tables_on_show(view, &curve))
        return NULL;
    struct curve_editor *editor = overlay_new(&kind, sizeof *editor);
    editor->base = curve;
    editor->color = ALL_COLORS;
    editor->handle = HANDLES / 2;
    return &editor->overlay;
}
