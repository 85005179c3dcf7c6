#include "chart/page.h"

#include "chart/svg.h"

#include <string.h>
#include <time.h>

/* Lines differ in their dashes too, for printers with one ink. */
/* clang-format off */
static const char style[] =
    "* { box-sizing: border-box; -webkit-print-color-adjust: exact; print-color-adjust: exact }\n"
    "body { font: 14px/1.45 system-ui, sans-serif; color: #1d2430; background: #fff;\n"
    "  max-width: 900px; margin: 2.5em auto; padding: 0 1.2em }\n"
    "header { border-bottom: 3px solid #17508c; margin-bottom: 1.1em; padding-bottom: .5em }\n"
    "h1 { font-size: 2em; font-weight: 600; margin: 0; color: #17508c }\n"
    "header p { font-size: 1.15em; color: #1d2430 }\n"
    "h2 { font-size: 1.25em; margin: 1.3em 0 .2em; color: #17508c; break-after: avoid }\n"
    "h3 { font-size: .95em; margin: .4em 0 0; text-align: center }\n"
    "p { margin: .3em 0; color: #555; font-size: .88em; overflow-wrap: anywhere }\n"
    "h2 + p { break-after: avoid } section, tr { break-inside: avoid }\n"
    ".long { break-inside: auto } \n"
    ".verdict { padding: .7em 1em; border-left: 6px solid #b36b00; background: #fdf4e3 }\n"
    ".verdict.good { border-color: #1d8a3c; background: #ebf6ee }\n"
    ".verdict strong { font-size: 1.3em } .verdict p { font-size: 1em; color: #1d2430 }\n"
    ".pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 24px; align-items: start }\n"
    "table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }\n"
        "th, td { padding: 2px 6px; text-align: left; border-bottom: 1px solid #e2e5ea;\n"
    "  overflow-wrap: anywhere; vertical-align: top; white-space: pre-line }\n"
    "th { font-weight: 600; overflow-wrap: normal }\n"
        ".findings th { width: 4em; color: #555; font-weight: 400 }\n"
".facts th { width: 11em; color: #555; font-weight: 400 }\n"
    ".small { font-size: .82em } .small td, .small th { padding: 1px 5px }\n"
    ".changes { table-layout: fixed } .changes tr > :nth-last-child(3) { width: 44% }\n"
    ".readings { font-size: .76em } .readings td, .readings th { padding: 1px 2px }\n"
    ".readings tr > * { white-space: nowrap } .readings i { color: #6b7686; font-style: normal }\n"
    ".readings tr > :not(:first-child) { text-align: right }\n"
    ".strings td:first-child { white-space: nowrap } ul { margin: .3em 0; padding-left: 1.2em }\n"
    "h4 { margin: .9em 0 .2em; font-size: 1.05em; border-bottom: 1px solid #bbb }\n"
    ".settings div { break-inside: avoid }\n"
        ".settings { columns: 13.5em; overflow-wrap: anywhere; font-size: .85em; color: #555 } .settings b { color: #1d2430 }\n"
    ".beside { display: grid; grid-template-columns: 96px 1fr; gap: 14px }\n"
    "code { font-size: .95em; white-space: pre-wrap }\n"
    ".swatches { display: grid; grid-template-columns: repeat(6, 1fr); gap: 8px 10px;\n"
    "  font-size: .8em; margin-top: .5em }\n"
    ".swatches svg { display: block; height: 34px } .swatches b { font-weight: 600 }\n"
    "svg { width: 100%; font-size: 11px; fill: #444 }\n"
    "polyline { fill: none; stroke-width: 2; stroke-linejoin: round }\n"
    ".grid { stroke: #e2e5ea; stroke-width: 1 }\n"
    ".aim { stroke: #222; stroke-width: 1; stroke-dasharray: 4 3 }\n"
    ".own { stroke: #222; stroke-width: 1.2 }\n"
    ".measured { stroke: #17508c } .bar { fill: #5b86b5 } .dot { fill: #111; stroke: #fff }\n"
    ".box { fill: none; stroke: #222 }\n"
    ".red { stroke: #cc2b2b } .green { stroke: #1d8a3c; stroke-dasharray: 8 3 }\n"
    ".blue { stroke: #2850d0; stroke-dasharray: 2 3 }\n"
    "footer { margin-top: 1.5em }\n"
        "@media screen and (max-width: 900px) { .readings i { display: block } }\n"
    "@media screen and (max-width: 640px) { body { margin: 1.2em auto; padding: 0 .8em }\n"
    "  .pair { grid-template-columns: minmax(0, 1fr) } svg { font-size: 14.5px }\n"
    "  h1 { font-size: 1.7em } .facts th { width: 8em } .readings { font-size: .82em }\n"
    "  .swatches { gap: 8px 4px; font-size: .74em; overflow-wrap: anywhere }\n"
    "  .beside { grid-template-columns: 64px 1fr } .strings thead { display: none }\n"
    "  .strings td { display: block; border: 0 } .strings td:first-child { font-weight: 600 }\n"
    "  .strings tr { border-bottom: 1px solid #e2e5ea } }\n"
    "@page { margin: 14mm; @bottom-right { content: counter(page) ' of ' counter(pages);\n"
    "  font: 10px system-ui, sans-serif; color: #555 } }\n"
    "@media print { body { margin: 0; padding: 0; font-size: 11.5px }\n"
    "  .readings { font-size: 7.6px } .pair { gap: 0 14px } }\n";
/* clang-format on */

void page_element(struct text *out, const char *tag, const char *text)
{
    text_printf(out, "<%s>", tag);
    html_add_text(out, text);
    text_printf(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void page_fact(struct text *out, const char *label, const char *value)
{
    if (!*value)
        return;
    text_printf(out, "<tr>");
    page_element(out, "th", label);
    page_element(out, "td", value);
    text_printf(out, "</tr>\n");
}

struct phrase page_date(const char *text)
{
    struct tm date = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &date);
    struct phrase month;
    if (!rest || !strftime(month.text, sizeof month.text, "%B %Y", &date))
        return phrase_of("%s", text);
    const bool has_time = strlen(rest) >= strlen(" 00:00") && rest[3] == ':';
    return phrase_of("%d %s%s%.5s%s", date.tm_mday, month.text, has_time ? ", " : "",
                     has_time ? rest + 1 : "", ends_with(rest, "Z") ? " UTC" : "");
}

void page_begin(struct text *out, const char *title, const char *subtitle)
{
    text_printf(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, "
                "initial-scale=1\">\n<title>%s</title>\n<style>\n%s</style>\n</"
                "head>\n<body>\n<header>\n<h1>%s</h1>\n",
                title, style, title);
    if (*subtitle)
        page_element(out, "p", subtitle);
    text_printf(out, "</header>\n");
}

void page_end(struct text *out, const char *footnote)
{
    text_printf(out, "<footer>");
    page_element(out, "p", footnote);
    text_printf(out, "</footer>\n</body>\n</html>\n");
}
