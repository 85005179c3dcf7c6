/* Serves the pattern page. The page asks for the patch again and again, and names in each request
 * the last one that it has painted. */
#include "base/portable.h"
#include "link/net.h"
#include "measure/http_library.h"
#include "measure/listeners.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library has several sockets and a task waits on one, so it is given a turn this often. */
#define TURN MS(10)
#define CONFIRM_LIMIT SECONDS(15)
enum { TOKEN_BYTES = 8, CONNECTIONS = 16, IDLE_SECONDS = 10 };

/* clang-format off */
static const char page[] =
    "<!DOCTYPE html><html lang=en><meta charset=utf-8><title>dila patterns</title>\n"
    "<body style='margin:0;height:100vh;background:#000;color:#777;cursor:none;"
    "display:grid;place-items:center;font:3vh sans-serif'><p id=note></p><script>\n"
    "const note = document.getElementById('note');\n"
    "const pause = ms => new Promise(done => setTimeout(done, ms));\n"
    "const frame = () => new Promise(requestAnimationFrame);\n"
    "onclick = () => document.documentElement.requestFullscreen();\n"
    "(async () => {\n"
    "  for (let left = 5; left; left--) {\n"
    "    note.textContent = `Click for full screen. Measuring starts in ${left} s.`;\n"
    "    await pause(1000);\n"
    "  }\n"
    "  for (let shown = '';; await pause(40)) {\n"
    "    try {\n"
    "      const patch = await (await fetch('patch?shown=' + shown)).json();\n"
    "      if (patch.id === shown) continue;\n"
    "      note.textContent = '';\n"
    "      document.body.style.background = `rgb(${patch.rgb})`;\n"
    "      await frame();\n"
    "      await frame();\n"
    "      shown = patch.id;\n"
    "    } catch {\n"
    "      shown = '';\n"
    "      document.body.style.background = '#000';\n"
    "      note.textContent = 'dila is not measuring.';\n"
    "      await pause(500);\n"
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
    int codes[COLORS], black, white;
    bool confirmed;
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

static enum MHD_Result answer(void *owner, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, /* NOLINT(readability-non-const-parameter) */
                              void **state)
{
    struct web *web = owner;
    (void)version, (void)upload, (void)upload_size, (void)state;
    const char *name = strcmp(method, "GET") == 0 && starts_with(path, web->folder.text)
                           ? path + strlen(web->folder.text)
                           : "?";
    if (!*name)
        return reply(&web->http, connection, MHD_HTTP_OK, "text/html; charset=utf-8", page);
    if (strcmp(name, "patch") != 0)
        return reply(&web->http, connection, MHD_HTTP_NOT_FOUND, "text/plain",
                     "Open the whole address that dila printed.\n");
    const char *shown =
        web->http.lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "shown");
    web->confirmed = web->confirmed || (shown && strcmp(shown, web->id.text) == 0);
    return reply(&web->http, connection, MHD_HTTP_OK, "application/json",
                 phrase_of("{\"id\":\"%s\",\"rgb\":[%d,%d,%d]}", web->id.text, web->codes[0],
                           web->codes[1], web->codes[2])
                     .text);
}

static void serve(void *argument)
{
    struct web *web = argument;
    while (task_sleep(web->loop, TURN))
        web->http.run(web->server);
}

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct web *web = (struct web *)patterns;
    int span = web->white - web->black;
    for (size_t color = 0; color < COLORS; color++) {
        web->codes[color] = web->black + (int)lround(patch->of[color] * span);
        patch->of[color] = (double)(web->codes[color] - web->black) / span;
    }
    usec now = loop_now(web->loop), until = now + (web->patches ? CONFIRM_LIMIT : CONNECT_LIMIT);
    web->id = phrase_of("%lld-%u", (long long)now, ++web->patches);
    web->confirmed = false;
    while (!web->confirmed && loop_now(web->loop) < until)
        if (!task_sleep(web->loop, TURN))
            return fail_cancelled(error);
    return web->confirmed ||
           fail(error, STATUS_SILENT,
                "the pattern page did not confirm %s: it must be open, and in front",
                patch_name(*patch).text);
}

/* The page goes black when it finds us gone. */
static void close_web(struct patterns *patterns)
{
    struct web *web = (struct web *)patterns;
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

struct patterns *web_open(const struct device_setup *setup, struct error *error)
{
    struct http_library http;
    if (!http_library_load(&http, error))
        return NULL;
    int listener = *setup->web_token->text || make_token(setup->web_token, error)
                       ? net_listen(setup->loop, &setup->address, error)
                       : -1;
    if (listener < 0)
        return NULL;
    const struct endpoint local = net_local_end(listener);
    struct web *web = allocate(sizeof *web);
    *web = (struct web){{show, close_web},
                        setup->loop,
                        http,
                        .folder = phrase_of("/%s/", setup->web_token->text),
                        .id = {"none"},
                        .black = setup->video_levels ? 16 : 0,
                        .white = setup->video_levels ? 235 : 255};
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
