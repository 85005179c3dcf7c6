#include "ui/panels/panel.h"

#include "base/names.h"
#include "ui/label.h"

#include <stdlib.h>
#include <string.h>

const struct panel *const panels[PANELS] = {&remote_panel, &lens_panel,  &picture_panel,
                                            &gamma_panel,  &color_panel, &mask_panel,
                                            &setup_panel,  &log_panel};

const char *panel_find_scope(const char *typed, struct error *error)
{
    const char *scopes[PANELS + 1] = {"global"};
    for (size_t i = 0; i < PANELS; i++)
        scopes[i + 1] = panels[i]->name;
    const char *const *scope = NAME_LOOKUP("scope", typed, scopes, error);
    return scope ? *scope : NULL;
}

static void drop_last(struct rows *rows, enum row_kind kind)
{
    if (rows->count && rows->items[rows->count - 1].kind == kind)
        rows->count--;
}

/* A gap or a heading with nothing after it goes again. */
void rows_add(struct rows *rows, const struct row *row)
{
    if (!row_is_selectable(row))
        drop_last(rows, ROW_HEADING);
    if (row->kind == ROW_GAP)
        drop_last(rows, ROW_GAP);
    if (rows->count < ROWS_MAX && (rows->count || row->kind != ROW_GAP))
        rows->items[rows->count++] = *row;
}

void rows_add_names(struct ui *ui, struct rows *rows, const char *names)
{
    for (const char *at = names; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        struct phrase name = phrase_of("%.*s", (int)strcspn(at, " "), at);
        struct row row = {.kind = *at == '#' ? ROW_HEADING : ROW_GAP};
        char *twin = strchr(name.text, '+');
        if (twin)
            *twin++ = '\0';
        if (*at == '#')
            snprintf(row.label, sizeof row.label, "%.31s", label_of(name.text + 1).text);
        else if (*at != '|' && !row_resolve(ui, name.text, &row))
            continue;
        if (twin) {
            snprintf(row.twin, sizeof row.twin, "%s", twin);
            snprintf(row.label, sizeof row.label, "%.12s + %.12s", label_of(name.text).text,
                     strrchr(twin, '-') + 1);
        }
        rows_add(rows, &row);
    }
}

/* The caller frees. `*chosen` is the index of the cursor's row, or -1. */
static struct rows *gather(struct ui *ui, int *chosen)
{
    const struct panel *panel = panels[ui->panel];
    struct rows *rows = allocate(sizeof *rows);
    if (ui->context.projector->identity.acquaintance != MODEL_ANY) {
        rows_add_names(ui, rows, panel->names);
        if (panel->add_rows)
            panel->add_rows(ui, rows);
        if (panel->last_names)
            rows_add_names(ui, rows, panel->last_names);
    }
    drop_last(rows, ROW_HEADING);
    drop_last(rows, ROW_GAP);
    *chosen = -1;
    for (size_t i = 0; i < rows->count; i++)
        if (row_is_selectable(&rows->items[i]) &&
            (*chosen < 0 || strcmp(row_id(&rows->items[i]).text, ui->cursors[ui->panel].row) == 0))
            *chosen = (int)i;
    return rows;
}

static void put_cursor(struct ui *ui, const struct row *row)
{
    snprintf(ui->cursors[ui->panel].row, sizeof ui->cursors[ui->panel].row, "%.47s",
             row_id(row).text);
}

bool panel_row(struct ui *ui, struct row *row)
{
    int chosen;
    struct rows *rows = gather(ui, &chosen);
    if (chosen >= 0) {
        *row = rows->items[chosen];
        put_cursor(ui, row); /* so that a row appearing above it cannot take over a held key */
    }
    free(rows);
    return chosen >= 0;
}

void panel_move(struct ui *ui, enum motion motion)
{
    static const int distances[] = {-1, 1, -4, 4, -ROWS_MAX, ROWS_MAX};
    if (panels[ui->panel]->move) {
        panels[ui->panel]->move(ui, motion);
        return;
    }
    int chosen, left = abs(distances[motion]), way = distances[motion] / left;
    struct rows *rows = gather(ui, &chosen);
    for (int i = chosen + way; chosen >= 0 && left && i >= 0 && i < (int)rows->count; i += way) {
        if (row_is_selectable(&rows->items[i])) {
            put_cursor(ui, &rows->items[i]);
            left--;
        }
    }
    free(rows);
}

void panel_draw_rows(struct ui *ui, struct canvas canvas)
{
    int chosen, lines[ROWS_MAX] = {0}, total = 0, *scroll = &ui->cursors[ui->panel].scroll;
    struct rows *rows = gather(ui, &chosen);
    for (size_t i = 0; i < rows->count; i++)
        lines[i] = (total += rows->items[i].cell <= 1) - 1;
    if (total < canvas.height)
        canvas = canvas_part(canvas, 1, 0, canvas.height, canvas.width);
    if (chosen < 0)
        draw(canvas, 0, 3, STYLE_FAINT,
             ui->context.projector->identity.acquaintance == MODEL_ANY
                 ? "The model is not known yet."
                 : "This model has none of these.");
    else
        *scroll = clamp(clamp(*scroll, lines[chosen] - canvas.height + 2, lines[chosen] - 1), 0,
                        total - canvas.height);
    for (size_t i = 0; i < rows->count; i++)
        if (lines[i] >= *scroll && lines[i] < *scroll + canvas.height)
            row_draw(ui, canvas_part(canvas, lines[i] - *scroll, 1, 1, canvas.width - 2),
                     &rows->items[i], (int)i == chosen);
    if (chosen >= 0 && *scroll > 0)
        draw(canvas, 0, canvas.width - 1, STYLE_KEY, "↑");
    if (chosen >= 0 && *scroll + canvas.height < total)
        draw(canvas, canvas.height - 1, canvas.width - 1, STYLE_KEY, "↓");
    free(rows);
}

void panel_split(struct canvas canvas, int height, struct canvas *rows, struct canvas *drawing)
{
    enum { ROWS_WIDTH = 52, WIDE = 100 };
    if (canvas.width >= WIDE) {
        *rows = canvas_part(canvas, 0, 0, canvas.height, ROWS_WIDTH);
        int width = canvas.width - ROWS_WIDTH - 2;
        *drawing =
            canvas_part(canvas, 1, ROWS_WIDTH + 1, LESSER(canvas.height - 2, width / 3), width);
        return;
    }
    height = GREATER(height, canvas.height / 2);
    *drawing = canvas_part(canvas, 0, 1, height, canvas.width - 2);
    *rows = canvas_part(canvas, height, 0, canvas.height, canvas.width);
}
