/* Measure: the meter's live balance beside the gains, runs of measure and calibrate, and their
 * results. */
#include "base/names.h"
#include "calibrate/setup.h"
#include "command/target_curve.h"
#include "ui/panels/panel.h"
#include "ui/widgets/label.h"
#include "ui/widgets/meter_charts.h"

#include <string.h>

static struct aim aim_of(const struct view *view)
{
    struct aim aim = aim_usual();
    struct error ignored; /* the options were checked when they were given */
    target_aim(view->measuring->usual, &aim, &ignored);
    return aim;
}

static bool is_running(const struct view *view)
{
    return view->queue->running && view->queue->running->measures;
}

static void add(struct rows *rows, struct row row, const char *detail)
{
    snprintf(row.detail, sizeof row.detail, "%.39s", detail);
    rows_add(rows, &row);
}

static const char *chosen_or(const struct view *view, enum option_id id)
{
    const struct measuring *measuring = view->measuring;
    return measuring->usual[id]                                        ? measuring->usual[id]
           : measuring->built_in.meter && !measuring->usual[OPT_METER] ? "simulated"
                                                                       : "choose…";
}

/* Each row is named after its option. One with a prompt is typed, and the others are chosen from a
 * list. */
static const struct option_row {
    enum option_id id;
    const char *label, *unset, *prompt;
} option_rows[] = {
    {OPT_BANK, "Bank", "The one in use", NULL},
    {OPT_CORRECTION, "Correction", "None", "The meter's .ccmx file, or none:"},
    {OPT_LUMINANCE, "Luminance", "As it is", "White in cd/m2, or with fL; or none:"},
    {OPT_SOURCE_PEAK, "PQ roll-off", "None", "The film's peak in cd/m2, or none:"},
    {OPT_SOURCE_BLACK, "PQ black", "0", "The film's black in cd/m2, or none:"},
    {OPT_PATCHES, "More patches", "None", NULL},
    {OPT_TOLERANCE, "Tolerance", "1,3", "The mean and the worst error that pass:"},
    {OPT_POINTS, "Greys", "21", "How many greys?"},
    {OPT_WINDOW, "Window", "100", "The patch's area in percent:"},
    {OPT_BITS, "Bits", "The source's", NULL},
    {OPT_VIDEO_LEVELS, "Video levels", "Off", NULL},
    {OPT_SETTLE, "Settle", "As measured", "Seconds before each reading, or none:"},
    {OPT_CLIENT, "Client", "", "The client, or none:"},
    {OPT_CALIBRATOR, "Calibrator", "", "The calibrator, or none:"},
    {OPT_NOTES, "Notes", "", "Notes for the report, or none:"},
};

static const char *name_of(const struct option_row *row)
{
    return option_table[row->id].name + strlen("--");
}

static void add_option_rows(const struct view *view, struct rows *rows, bool is_pq)
{
    for (const struct option_row *option = option_rows;
         option < option_rows + COUNT_OF(option_rows); option++) {
        const char *value = view->measuring->usual[option->id];
        struct row row = {ROW_OWN};
        snprintf(row.name, sizeof row.name, "%s", name_of(option));
        snprintf(row.label, sizeof row.label, "%s", option->label);
        if (is_pq || !option_is_of_curve(option->id))
            add(rows, row, !value ? option->unset : option->id == OPT_VIDEO_LEVELS ? "On" : value);
    }
}

static void add_rows(const struct panel_call *call)
{
    const struct view *view = call->view;
    struct rows *rows = call->rows;
    struct aim aim = aim_of(view);
    const struct gamut *gamut = aim.gamut;
    aim.gamut = NULL;
    if (is_running(view)) {
        add(rows, (struct row){ROW_COMMAND, "cancel", "Cancel", .command = "cancel"},
            "and put everything back");
        return;
    }
    add(rows, (struct row){ROW_COMMAND, "measure", "Measure", .command = "measure"},
        "changes nothing");
    add(rows, (struct row){ROW_OWN, "calibrate", "Calibrate"}, "after a backup…");
    add(rows, (struct row){ROW_OWN, "last-report", "Report"}, "of the last job…");
    add(rows, (struct row){ROW_OWN, "chart", "Chart"},
        *(const enum grey_chart *)call->state == CHART_ERRORS ? "Errors" : "Gamma");
    rows_add_names(view, rows, "#By-hand");
    add(rows, (struct row){ROW_OWN, "live", "Live meter"}, view->live->on ? "On" : "Off");
    add(rows, (struct row){ROW_OWN, "level", "Grey level"},
        phrase_of("%d %%", live_percent(view->live)).text);
    rows_add_names(view, rows,
                   "color-temp gamma gamma-value gain-red gain-green gain-blue offset-red "
                   "offset-green offset-blue #Set-up");
    add(rows, (struct row){ROW_OWN, "meter", "Meter"}, chosen_or(view, OPT_METER));
    add(rows, (struct row){ROW_OWN, "patterns", "Patterns"}, chosen_or(view, OPT_PATTERNS));
    add(rows, (struct row){ROW_OWN, "aim", "Aim"}, aim_text(&aim).text);
    add(rows, (struct row){ROW_OWN, "gamut", "Six colours"}, gamut ? gamut->label : "Left out");
    add_option_rows(view, rows, aim.transfer.eotf == EOTF_PQ);
    rows_add_names(view, rows, "#Files");
    add(rows, (struct row){ROW_COMMAND, "save", "Measure", .command = "console measure"},
        "to a .ti3 or .csv file…");
    add(rows,
        (struct row){ROW_COMMAND, "calibrate-report", "Calibrate",
                     .command = "console calibrate --output"},
        "with a report…");
    add(rows, (struct row){ROW_COMMAND, "report", "Report", .command = "console report --output"},
        "FILE.html BEFORE [AFTER]…");
    add(rows,
        (struct row){ROW_COMMAND, "match-meter", "Match the meter",
                     .command = "console match-meter --reference spotread"},
        "FILE.ccmx…");
}

static void offer_choices(const struct view *view, const struct row *row,
                          struct ui_requests *requests)
{
    /* One that ends in a blank is to be completed in the console. */
    static const struct {
        const char *row, *label, *detail, *options;
    } choices[] = {
        {"meter", "spotread", "ArgyllCMS", "--meter spotread"},
        {"meter", "manual", "type each reading", "--meter manual"},
        {"meter", "other…", "options, or a command", "--meter "},
        {"patterns", "web", "a page in a browser", "--patterns web"},
        {"patterns", "resolve", "Resolve or PGenerator+", "--patterns resolve"},
        {"patterns", "manual", "from a disc", "--patterns manual"},
        {"patterns", "other…", "pgenerator:HOST, or a command", "--patterns "},
        {"aim", "BT.1886", "", "--eotf bt1886"},
        {"aim", "Gamma 2.2", "", "--gamma 2.2"},
        {"aim", "Gamma 2.3", "", "--gamma 2.3"},
        {"aim", "Gamma 2.4", "", "--gamma 2.4"},
        {"aim", "sRGB", "", "--eotf srgb"},
        {"aim", "PQ", "HDR10", "--eotf pq"},
        {"aim", "HLG", "", "--eotf hlg"},
        {"aim", "D65", "the white", "--white d65"},
        {"aim", "other white…", "X,Y", "--white "},
        {"patches", "None", "", "--patches none"},
        {"patches", "Saturation", "six hues in four steps", "--patches saturation"},
        {"patches", "ColorChecker", "", "--patches colorchecker"},
        {"patches", "Both", "", "--patches saturation,colorchecker"},
        {"patches", "a file…", ".ti1 or CSV", "--patches "},
        {"bank", "The one in use", "", "--bank none"},
        {"bank", "Custom 1", "", "--bank custom-1"},
        {"bank", "Custom 2", "", "--bank custom-2"},
        {"bank", "Custom 3", "", "--bank custom-3"},
        {"bits", "The source's", "", "--bits none"},
        {"bits", "8", "", "--bits 8"},
        {"bits", "10", "", "--bits 10"},
        {"gamut", "Left out", "", "--gamut none"},
        {"gamut", "BT.709", "", "--gamut bt709"},
        {"gamut", "P3", "", "--gamut p3"},
        {"gamut", "BT.2020", "", "--gamut bt2020"},
    };
    struct menu *menu = request_menu(requests, row->label);
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (strcmp(choices[i].row, row->name) == 0)
            menu_add(menu, choices[i].label, choices[i].detail,
                     phrase_of("%smeasure-with %s",
                               ends_with(choices[i].options, " ") ? "console " : "",
                               choices[i].options)
                         .text,
                     false);
    if (view->measuring->built_in.meter && has_word("meter patterns", row->name))
        menu_add(menu, "simulated", "the demo's meter and patterns",
                 "measure-with --meter none --patterns none", false);
}

/* By what has been polled. The job asks again, and goes by that. */
static void check_setup(const struct view *view, const char *bank, struct findings *findings)
{
    const char *patterns = view->measuring->usual[OPT_PATTERNS];
    setup_check(&(struct setup){view->projector, aim_of(view), bank,
                                .signal_will_follow = patterns
                                                          ? name_starts(patterns, "pgenerator")
                                                          : view->measuring->built_in.meter &&
                                                                !view->measuring->usual[OPT_METER]},
                findings);
}

static void want_setup_polled(const struct view *view)
{
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        if (has_word(SETUP_SETTINGS, setting->name) && projector_can_read(view->projector, setting))
            label_value(view, setting);
}

/* The checklist, and the one question. Which bank may be overwritten is for the person to say. */
static void offer_calibration(const struct view *view, struct ui_requests *requests)
{
    static const char *const marks[] = {[FINDING_FINE] = "✓",
                                        [FINDING_DOUBT] = "?",
                                        [FINDING_HELD] = "»",
                                        [FINDING_SET] = "»",
                                        [FINDING_STOP] = "✗"};
    const struct aim aim = aim_of(view);
    const char *bank = view->measuring->usual[OPT_BANK];
    struct findings findings = {0};
    check_setup(view, bank, &findings);
    const struct finding *preset = bank ? NULL : findings_find(&findings, FINDING_STOP, "gamma");
    struct menu *menu =
        request_menu(requests, phrase_of("Calibrate to %s", aim_text(&aim).text).text);
    requests->items[requests->count - 1].then = REQUEST_CONFIRMED;
    for (const struct finding *at = findings.of; at < findings.of + findings.count; at++)
        if (at == preset)
            text_printf(&menu->preface, "? gamma is a preset: which bank of gamma and colour "
                                        "temperature may be overwritten?\n");
        else if (!preset || at->setting != setting_named("color-temp"))
            text_printf(&menu->preface, "%s %s\n", marks[at->kind], at->text.text);
    if (!preset)
        menu_add(menu, "Start", "after a backup", "calibrate", false);
    const struct setting *gamma = projector_row(view->projector, setting_named("gamma"));
    for (const struct choice *choice = NULL;
         preset && (choice = choice_after(gamma, view->identity, choice));)
        if (choice_is_custom(choice->name))
            menu_add(menu, phrase_of("Start in %s", label_of(choice->name).text).text,
                     "after a backup", phrase_of("calibrate --bank %s", choice->name).text, false);
}

static void change(const struct panel_call *call, const struct row *row, int sign)
{
    enum grey_chart *chart = call->state;
    if (!row)
        return;
    const struct option_row *option = NULL;
    for (size_t i = 0; i < COUNT_OF(option_rows); i++)
        if (strcmp(row->name, name_of(&option_rows[i])) == 0)
            option = &option_rows[i];
    if (strcmp(row->name, "calibrate") == 0) {
        if (!sign)
            offer_calibration(call->view, call->requests);
    } else if (strcmp(row->name, "last-report") == 0) {
        if (!sign)
            request_report(call->requests, "report");
    } else if (option && option->prompt)
        request_entry(call->requests, option->prompt,
                      call->view->measuring->usual[option->id]
                          ? call->view->measuring->usual[option->id]
                          : "",
                      REQUEST_TYPED, phrase_of("measure-with --%s", row->name).text);
    else if (option && option->id == OPT_VIDEO_LEVELS)
        request_add(call->requests, REQUEST_TYPED, "measure-with --video-levels");
    else if (strcmp(row->name, "chart") == 0)
        *chart = (*chart + 1) % GREY_CHARTS;
    else if (strcmp(row->name, "live") == 0)
        request_add(call->requests, REQUEST_TYPED, "live");
    else if (strcmp(row->name, "level") == 0)
        request_add(call->requests, REQUEST_TYPED, "live %d",
                    clamp(live_percent(call->view->live) + 5 * sign, 5, 100));
    else
        offer_choices(call->view, row, call->requests);
}

/* The end of what has been said, which may be an address to open. */
static void draw_news(const char *news, struct canvas canvas)
{
    news += strspn(news, "\n");
    const int rows = draw_wrapped(canvas_part(canvas, 0, 0, 0, canvas.width), 0, STYLE_PLAIN, news);
    draw_wrapped(canvas, LESSER(canvas.height - rows, 0), STYLE_PLAIN, news);
}

static void draw_run(const struct view *view, struct canvas canvas)
{
    const struct progress *progress = view->progress;
    int done = progress->total ? (int)(progress->done * (size_t)canvas.width / progress->total) : 0;
    draw(canvas, 0, 0, STYLE_TITLE, "%s", view->queue->running->line);
    draw_repeated(canvas, 1, draw_repeated(canvas, 1, 0, STYLE_KEY, "█", done), STYLE_FRAME, "─",
                  canvas.width - done);
    const struct survey *running = &view->measuring->running;
    const int chart = running->count ? LESSER(canvas.height - 7, 16) : 0;
    if (chart > 0)
        grey_chart_draw(canvas_part(canvas, 2, 0, chart, canvas.width), CHART_ERRORS, running,
                        &(struct survey){0});
    draw_news(view->news,
              canvas_part(canvas, 3 + GREATER(chart, 0), 0, canvas.height, canvas.width));
}

static void draw_live(const struct view *view, struct canvas canvas)
{
    const struct aim aim = aim_of(view);
    if (view->live->has_reading)
        balance_draw(canvas, &aim,
                     view->live->plan.nits > 0 ? view->live->plan.nits : view->live->white_nits,
                     &view->live->reading);
    else
        draw_news(*view->news ? view->news : "Waiting for a reading.", canvas);
}

static void draw_results(const struct panel_call *call, struct canvas canvas)
{
    const struct measuring *measuring = call->view->measuring;
    enum grey_chart first = *(const enum grey_chart *)call->state;
    int charts = canvas.height >= 20 ? GREY_CHARTS : 1, height = LESSER(canvas.height / charts, 18);
    if (!measuring->before.count) {
        struct canvas inside =
            draw_outline(canvas_part(canvas, 0, 0, height, canvas.width), STYLE_FRAME);
        draw_centered(inside, inside.height / 2, STYLE_FAINT, "Nothing has been measured yet.");
    }
    for (int i = 0; measuring->before.count && i < charts; i++)
        grey_chart_draw(canvas_part(canvas, i * height, 0, height - (charts > 1), canvas.width),
                        (first + (unsigned)i) % GREY_CHARTS, &measuring->before, &measuring->after);
}

static void draw_measure(const struct panel_call *call, struct canvas canvas)
{
    const struct view *view = call->view;
    struct canvas rows, drawing;
    rows_split(canvas, is_running(view) ? canvas.height - 3 : 0, &rows, &drawing);
    bool stacked = rows.left == canvas.left && rows.top > canvas.top;
    if (view->live->on && stacked)
        rows = canvas_part(canvas, BALANCE_HEIGHT + 1, 0, canvas.height, canvas.width);
    rows_draw(view, call->rows, rows);
    if (is_running(view)) {
        draw_run(view, drawing);
        return;
    }
    if (!view->live->on)
        want_setup_polled(view);
    else
        draw_live(view, canvas_part(drawing, 0, 0, BALANCE_HEIGHT, drawing.width));
    if (!view->live->on || !stacked)
        draw_results(call, canvas_part(drawing, view->live->on ? BALANCE_HEIGHT + 1 : 0, 0,
                                       drawing.height, drawing.width));
}

const struct panel measure_panel = {
    .name = "measure",
    .hints = "cursor up|cursor down=select;change down|change "
             "up=change;open=start;live=live;undo=undo;blank=blank;keys=help;quit=quit",
    .add_rows = add_rows,
    .draw = draw_measure,
    .change = change,
    .state_size = sizeof(enum grey_chart),
};
