/* Serves the pattern page. The page asks for the patch again and again, and names in each request
 * the last one that it has painted, and how often it has been hidden or resized. */
#include "base/portable.h"
#include "format/store.h"
#include "format/textfile.h"
#include "link/net.h"
#include "measure/generators.h"
#include "measure/http_library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library has several sockets and a task waits on one, so it is given a turn this often. */
#define TURN MS(10)
#define CONFIRM_LIMIT SECONDS(15)
/* The page in use asks many times a second, so after this it is closed or hidden. */
#define PAGE_IS_GONE SECONDS(5)
enum { TOKEN_BYTES = 8, CONNECTIONS = 16, IDLE_SECONDS = 10 };

/* clang-format off */
static const char page[] =
    "<!DOCTYPE html><html lang=en><meta charset=utf-8><title>dila patterns</title>\n"
        "<body style='margin:0;height:100vh;background:#000;color:#777;cursor:none;"
    "display:grid;place-items:center;font:3vh sans-serif'><p id=note></p>\n"
    "<div id=patch style='position:fixed'></div><script>\n"
    "const note = document.getElementById('note'), area = document.getElementById('patch');\n"
    "const pause = ms => new Promise(done => setTimeout(done, ms));\n"
    "const frame = () => new Promise(requestAnimationFrame);\n"
    "const stayAwake = () => navigator.wakeLock?.request('screen').catch(() => {});\n"
    "let breaks = Date.now();\n"
    "const page = sessionStorage.page ||= Math.random().toString(36).slice(2);\n"
    "onresize = document.onvisibilitychange = () => { breaks++; stayAwake(); };\n"
    /* Wake locks are only for secure pages. On others, a video that plays does the same. */
    "onclick = () => {\n"
    "  document.documentElement.requestFullscreen();\n"
    "  if (navigator.wakeLock || document.querySelector('video')) return;\n"
    "  const canvas = document.createElement('canvas'), video = document.createElement('video');\n"
    "  setInterval(() => canvas.getContext('2d').clearRect(0, 0, 1, 1), 1000);\n"
    "  video.style = 'position:fixed;width:100%;height:100%;z-index:-1';\n"
    "  video.muted = true;\n"
    "  video.srcObject = canvas.captureStream();\n"
    "  document.body.appendChild(video).play();\n"
    "};\n"
    "const paint = patch => {\n"
    "  note.textContent = patch.rgb ? '' : patch.id === 'other' ?\n"
    "    'dila uses another page that is open. Close that one to use this.' : 'dila is not measuring.';\n"
    "  area.style.inset = `${50 - 50 * (patch.side || 0)}%`;\n"
    "  area.style.background = `rgb(${patch.rgb || '0,0,0'})`;\n"
    "  document.body.style.background = `rgb(${Array(3).fill(patch.black || 0)})`;\n"
    "};\n"
    "(async () => {\n"
    "  stayAwake();\n"
    "  for (let left = 5; left; left--) {\n"
    "    note.textContent = `Click for full screen. Measuring starts in ${left} s.`;\n"
    "    await pause(1000);\n"
    "  }\n"
    "  for (let shown = '', heard = Date.now();; await pause(40)) {\n"
    "    try {\n"
    "      const full = innerWidth >= screen.width - 2 && innerHeight >= screen.height - 2;\n"
    "      const query = `shown=${document.hidden ? '' : shown}&breaks=${breaks}&full=${+full}`\n"
    "        + `&page=${page}&hidden=${+document.hidden}`;\n"
    "      const patch = await (await fetch('patch?' + query, {signal: AbortSignal.timeout?.(3000)})).json();\n"
    "      heard = Date.now();\n"
    "      if (patch.id === shown) continue;\n"
    "      paint(patch);\n"
    "      await frame();\n"
    "      await frame();\n"
    "      shown = patch.id;\n"
    "    } catch {\n"
    /* The patch is held through a lost request, and for longer than dila waits for one. */
    "      if (Date.now() - heard > 30000) { shown = ''; breaks++; paint({}); }\n"
    "      await pause(200);\n"
    "    }\n"
    "  }\n"
    "})();\n"
    "</script></html>\n";
/* clang-format on */

struct web {
    struct patterns patterns;
    struct loop *loop;
    struct http_library http;
    struct MHD_Daemon *server;
    struct task *serving;
    struct phrase folder; /* "/TOKEN/" */
    struct phrase id;     /* of the patch; never the same twice, even from run to run */
    unsigned patches;
    struct device_setup setup;
    struct codes codes;
    bool ending;
    bool asked, confirmed; /* since these were last cleared */
    struct phrase breaks, breaks_when_shown;
    struct phrase page; /* the one in use */
    usec page_seen_at;  /* 0 until there is one */
    bool warned_of_size, warned_of_other;
};

static enum MHD_Result reply(const struct http_library *http, struct MHD_Connection *connection,
                             unsigned status, const char *type, const char *body)
{
    struct MHD_Response *response =
        http->create_response_from_buffer(strlen(body), duplicate(body), MHD_RESPMEM_MUST_FREE);
    if (!response)
        return MHD_NO;
    http->add_response_header(response, "Content-Type", type);
    http->add_response_header(response, "Cache-Control", "no-store");
    enum MHD_Result result = http->queue_response(connection, status, response);
    http->destroy_response(response);
    return result;
}

static const char *argument(const struct web *web, struct MHD_Connection *connection,
                            const char *name)
{
    const char *value = web->http.lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, name);
    return value ? value : "";
}

/* Only one page gets the patches: another may be on any screen. */
static bool is_page_in_use(struct web *web, struct MHD_Connection *connection)
{
    const struct attendant *attendant = &web->setup.attendant;
    const char *name = argument(web, connection, "page");
    const bool visible = strcmp(argument(web, connection, "hidden"), "1") != 0,
               same = web->page_seen_at && strcmp(name, web->page.text) == 0,
               takes_over =
                   !same && visible &&
                   (!web->page_seen_at || loop_now(web->loop) - web->page_seen_at > PAGE_IS_GONE);
    if (takes_over && web->page_seen_at)
        attendant->tell(attendant->owner,
                        "warning: the pattern page has gone, so the other one is used now");
    if (takes_over)
        web->page = phrase_of("%s", name);
    if (takes_over || (same && visible))
        web->page_seen_at = loop_now(web->loop);
    if (!same && !takes_over && web->page_seen_at && !web->warned_of_other) {
        web->warned_of_other = true;
        attendant->tell(attendant->owner,
                        "warning: a second pattern page is open, and gets no patches. If it is the "
                        "one on the projector, close the first");
    }
    return same || takes_over;
}

static void hear_page(struct web *web, struct MHD_Connection *connection)
{
    web->asked = true;
    if (strcmp(argument(web, connection, "shown"), web->id.text) != 0)
        return;
    web->confirmed = true;
    web->breaks = phrase_of("%s", argument(web, connection, "breaks"));
    if (web->warned_of_size || strcmp(argument(web, connection, "full"), "0") != 0)
        return;
    web->warned_of_size = true;
    web->setup.attendant.tell(web->setup.attendant.owner,
                              "warning: the pattern page is not full screen, so other light is in "
                              "the readings; click on it");
}

static enum MHD_Result answer(void *owner, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, /* NOLINT(readability-non-const-parameter) */
                              void **state)
{
    struct web *web = owner;
    (void)version, (void)upload, (void)upload_size;
    /* An answer at the first call, before the request is whole, would close the connection. */
    if (!*state && strcmp(method, "GET") == 0) {
        *state = web;
        return MHD_YES;
    }
    const char *name = strcmp(method, "GET") == 0 && starts_with(path, web->folder.text)
                           ? path + strlen(web->folder.text)
                           : "?";
    if (!*name)
        return reply(&web->http, connection, MHD_HTTP_OK, "text/html; charset=utf-8", page);
    if (strcmp(name, "patch") != 0)
        return reply(&web->http, connection, MHD_HTTP_NOT_FOUND, "text/plain",
                     "Open the whole address that dila printed.\n");
    if (!is_page_in_use(web, connection))
        return reply(&web->http, connection, MHD_HTTP_OK, "application/json", "{\"id\":\"other\"}");
    hear_page(web, connection);
    const int *rgb = web->codes.of;
    return reply(&web->http, connection, MHD_HTTP_OK, "application/json",
                 web->ending
                     ? "{\"id\":\"end\"}"
                     : phrase_of("{\"id\":\"%s\",\"rgb\":[%d,%d,%d],\"black\":%d,\"side\":%.4f}",
                                 web->id.text, rgb[0], rgb[1], rgb[2], web->codes.black,
                                 sqrt(web->setup.window))
                           .text);
}

static void serve(void *owner)
{
    struct web *web = owner;
    while (task_sleep(web->loop, TURN))
        web->http.run(web->server);
}

static bool await(struct web *web, bool *event, usec limit)
{
    *event = false;
    for (usec until = loop_now(web->loop) + limit;
         !*event && loop_now(web->loop) < until && task_sleep(web->loop, TURN);)
        continue;
    return *event;
}

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct web *web = (struct web *)patterns;
    const usec limit = web->patches ? CONFIRM_LIMIT : CONNECT_LIMIT;
    web->codes = patterns_codes(&web->setup, 8, patch);
    web->id = phrase_of("%lld-%u", (long long)loop_now(web->loop), ++web->patches);
    bool confirmed = await(web, &web->confirmed, limit);
    web->breaks_when_shown = web->breaks;
    if (task_cancelled(web->loop))
        return fail_cancelled(error);
    return confirmed || fail(error, STATUS_SILENT,
                             "the pattern page did not confirm %s: it must be open, and in front",
                             patch_name(*patch).text);
}

static bool stayed_up(struct patterns *patterns)
{
    struct web *web = (struct web *)patterns;
    web->confirmed = false;
    return await(web, &web->asked, CONFIRM_LIMIT) && web->confirmed &&
           strcmp(web->breaks.text, web->breaks_when_shown.text) == 0;
}

static void close_web(struct patterns *patterns)
{
    struct web *web = (struct web *)patterns;
    web->ending = true;
    if (web->patches && await(web, &web->asked, MS(500)))
        task_sleep(web->loop, 3 * TURN); /* for the answer to leave */
    task_stop(web->serving);
    web->http.stop_daemon(web->server);
    free(web);
}

static bool make_token(struct phrase *token, struct error *error)
{
    uint8_t bytes[TOKEN_BYTES];
    FILE *source = portable_open("/dev/urandom", "r");
    bool read = source && fread(bytes, sizeof bytes, 1, source) == 1;
    if (source)
        fclose(source);
    for (size_t i = 0; read && i < sizeof bytes; i++)
        *token = phrase_of("%s%02x", token->text, bytes[i]);
    return read ||
           fail(error, STATUS_UNEXPECTED, "cannot read /dev/urandom for the page's address");
}

/* The same from run to run, so that the browser can keep a bookmark, or stay open. */
static bool find_token(struct phrase *token, struct error *error)
{
    struct error ignored;
    char *path = store_state_path("page-token", &ignored),
         *stored = path ? textfile_read(path, &ignored) : NULL;
    bool kept = stored && strspn(stored, "0123456789abcdef") == 2 * (size_t)TOKEN_BYTES;
    *token = phrase_of("%.*s", kept ? 2 * TOKEN_BYTES : 0, kept ? stored : "");
    bool ok = kept || make_token(token, error);
    if (ok && !kept && path)
        store_write(path, &(struct text){token->text, strlen(token->text)}, &ignored);
    free(stored);
    free(path);
    return ok;
}

struct patterns *web_open(const struct device_setup *setup, struct error *error)
{
    struct http_library http;
    struct phrase token;
    if (!http_library_load(&http, error))
        return NULL;
    int listener = find_token(&token, error) ? net_listen(setup->loop, &setup->address, error) : -1;
    if (listener < 0)
        return NULL;
    const struct endpoint local = net_local_end(listener);
    struct web *web = allocate(sizeof *web);
    *web = (struct web){{show, close_web, stayed_up},
                        setup->loop,
                        http,
                        .folder = phrase_of("/%s/", token.text),
                        .id = {"none"},
                        .setup = *setup};
    web->server = web->http.start_daemon(
        MHD_NO_FLAG, 0, NULL, NULL, answer, web, MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    if (!web->server) {
        error_set(error, STATUS_CONNECT, "cannot serve the pattern page");
        close(listener);
        free(web);
        return NULL;
    }
    web->serving = task_start(setup->loop, serve, web);
    setup->attendant.tell(setup->attendant.owner,
                          phrase_of("open http://%s%s in a browser on the projector's input",
                                    net_name(&local, true).text, web->folder.text)
                              .text);
    return &web->patterns;
}
