/* Log: the latest frames, with their time and meaning. */
#include "ui/panels/panel.h"

#include <string.h>

static bool is_shown(const struct ui *ui, const struct traffic_line *line)
{
    return !(line->polled && ui->log.without_polls);
}

static void draw_line(struct canvas canvas, int row, const struct traffic_line *line)
{
    bool wide = canvas.width >= 80;
    char hex[sizeof line->hex] = "";
    size_t length = 0;
    for (const char *at = line->hex; *at; at++)
        if (wide || *at != ' ')
            hex[length++] = *at;
    int room = wide ? 35 : 16;
    enum style style = line->kind == TRAFFIC_SENT       ? STYLE_KEY
                       : line->kind == TRAFFIC_RECEIVED ? STYLE_PLAIN
                                                        : STYLE_WARNING;
    int column = draw(canvas, row, 0, STYLE_FAINT, "%8.3f ", in_seconds(line->at));
    column = draw(canvas, row, column, style, "%c ", line->kind);
    if (length)
        column = (int)length > room
                     ? draw(canvas, row, column, STYLE_FAINT, "%.*s… ", room - 1, hex)
                     : draw(canvas, row, column, STYLE_FAINT, "%-*s ", room, hex);
    draw(canvas, row, column, style, "%s", line->meaning);
}

static void draw_log(struct ui *ui, struct canvas canvas)
{
    struct traffic_log *traffic = &ui->connection.traffic;
    if (ui->log.anchor && traffic->count - ui->log.anchor >= TRAFFIC_KEPT)
        ui->log.anchor = 0;
    size_t age = ui->log.anchor ? traffic->count - ui->log.anchor : 0;
    const struct traffic_line *line;
    traffic->watcher = ui->task;
    for (int row = canvas.height - 2; row >= 0 && (line = traffic_line(traffic, age)); age++)
        if (is_shown(ui, line))
            draw_line(canvas, row--, line);
    draw(canvas, canvas.height - 1, 1, STYLE_FAINT, "%s, %s polls",
         ui->log.anchor ? "Paused" : "Following", ui->log.without_polls ? "without" : "with");
}

static void scroll_log(struct ui *ui, enum motion motion)
{
    static const int distances[] = {1, -1, 15, -15, TRAFFIC_KEPT, -TRAFFIC_KEPT};
    const struct traffic_log *traffic = &ui->connection.traffic;
    int age = ui->log.anchor ? (int)LESSER(traffic->count - ui->log.anchor, TRAFFIC_KEPT) : 0;
    int left = distances[motion], way = left > 0 ? 1 : -1;
    for (int at = age + way; left && at >= 0 && traffic_line(traffic, (size_t)at); at += way) {
        if (is_shown(ui, traffic_line(traffic, (size_t)at))) {
            age = at;
            left -= way;
        }
    }
    ui->log.anchor = age == 0 || left < 0 ? 0 : traffic->count - (size_t)age;
}

static void toggle_polls(struct ui *ui)
{
    ui->log.without_polls = !ui->log.without_polls;
}

const struct panel log_panel = {
    .name = "log",
    .hints = "cursor up|cursor down=scroll;cursor last=follow;open=polls;" HINTS_ALWAYS,
    .names = "",
    .draw = draw_log,
    .move = scroll_log,
    .open = toggle_polls,
};
