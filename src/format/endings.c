#include "format/endings.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

static struct phrase ending_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    struct phrase ending = phrase_of("%.20s", dot && !strpbrk(dot, "/ ") ? dot + 1 : "");
    for (char *at = ending.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return ending;
}

bool ending_is(const char *path, const char *ending)
{
    return strcmp(ending_of(path).text, ending) == 0;
}

bool ending_check_output(const char *path, const char *written, struct error *error)
{
    static const char known[] = "3dl bcs cal chc csv cube doc docx htm html icc icm jgd jpg json "
                                "ods pdf png svg ti1 ti3 xls xlsx xml";
    const struct phrase ending = ending_of(path);
    if (!*ending.text || !has_word(known, ending.text) || has_word(written, ending.text))
        return true;
    return fail_usage(error, "%s: this cannot be written as .%s; the endings are: %s%s", path,
                      ending.text, written,
                      ending_is(path, "pdf") && has_word(written, "html")
                          ? ". A browser prints the page to PDF"
                          : "");
}

bool ending_check_input(const char *path, struct error *error)
{
    static const struct {
        const char *ending, *what;
    } foreign[] = {
        {"chc", "HCFR's own file; export its sheets as CSV, and give the one that ends in "
                "GrayScaleSheet.csv"},
        {"jgd", "JVC's own file of gamma data; load it with JVC's program and use \"curve get\", "
                "or export the curve as CSV, .cal or 1D .cube"},
    };
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (ending_is(path, foreign[i].ending))
            return fail_usage(error, "%s cannot be read: it is %s", path, foreign[i].what);
    return true;
}
