/* Log: the latest frames, with their time and meaning. */
#include "ui/panels/panel.h"

#include <string.h>

struct log {
    size_t anchor; /* the newest line shown, or 0 to follow */
    bool with_polls;
};

static bool is_shown(const struct log *log, const struct traffic_line *line)
{
    return !line->polled || log->with_polls;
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
    /* The meaning matters more than the bytes. */
    if (length && column + room + 1 + text_width(line->meaning) <= canvas.width)
        column = (int)length > room
                     ? draw(canvas, row, column, STYLE_FAINT, "%.*s… ", room - 1, hex)
                     : draw(canvas, row, column, STYLE_FAINT, "%-*s ", room, hex);
    draw(canvas, row, column, style, "%s", line->meaning);
}

static void draw_log(const struct panel_call *call, struct canvas canvas)
{
    const struct traffic_log *traffic = call->view->traffic;
    struct log *log = call->state;
    if (log->anchor && traffic->count - log->anchor >= TRAFFIC_KEPT)
        log->anchor = 0;
    size_t age = log->anchor ? traffic->count - log->anchor : 0;
    const struct traffic_line *line;
    call->view->needs->traffic = true;
    for (int row = canvas.height - 2; row >= 0 && (line = traffic_line(traffic, age)); age++)
        if (is_shown(log, line))
            draw_line(canvas, row--, line);
    draw(canvas, canvas.height - 1, 1, STYLE_FAINT, "%s, %s polls",
         log->anchor ? "Paused" : "Following", log->with_polls ? "with" : "without");
}

static void scroll_log(const struct panel_call *call, enum motion motion)
{
    static const int distances[] = {1, -1, 15, -15, TRAFFIC_KEPT, -TRAFFIC_KEPT};
    const struct traffic_log *traffic = call->view->traffic;
    struct log *log = call->state;
    int age = log->anchor ? (int)LESSER(traffic->count - log->anchor, TRAFFIC_KEPT) : 0;
    int left = distances[motion], way = left > 0 ? 1 : -1;
    for (int at = age + way; left && at >= 0 && traffic_line(traffic, (size_t)at); at += way) {
        if (is_shown(log, traffic_line(traffic, (size_t)at))) {
            age = at;
            left -= way;
        }
    }
    log->anchor = age == 0 || left < 0 ? 0 : traffic->count - (size_t)age;
}

static void toggle_polls(const struct panel_call *call, const struct row *row, int sign)
{
    struct log *log = call->state;
    (void)row;
    log->with_polls ^= sign == 0;
}

const struct panel log_panel = {
    .name = "log",
    .hints = "cursor up|cursor down=scroll;cursor last=follow;open=polls;" HINTS_ALWAYS,
    .draw = draw_log,
    .move = scroll_log,
    .change = toggle_polls,
    .state_size = sizeof(struct log),
};
