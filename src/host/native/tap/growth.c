/* Tells Node of each element and pad that a pipeline gains. The thread that adds one waits only if Node has asked
 * for that. ../../../gst/tap/growth.ts is the other side of this file. */
#include <pthread.h>

#include "guest.h"
#include "pads.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* Texts, each with its zero. */
static VfBytes awaited;

VF_EXPORT void vf_await_growth(const char *texts, size_t size) {
  pthread_mutex_lock(&lock);
  awaited.size = 0;
  vf_bytes_add(&awaited, texts, size);
  pthread_mutex_unlock(&lock);
}

/* Whether an awaited text occurs in the label `[factory][sink]element:pad`. */
static int is_awaited(VfGstObject *element, VfGstObject *pad) {
  VfGstObject *factory = gst_element_get_factory(element);
  const char *mark = element->flags & VF_GST_ELEMENT_FLAG_SINK ? "][sink]" : "]";
  const char *parts[] = {"[", factory ? factory->name : NULL, mark, element->name, ":", pad ? pad->name : NULL};
  VfBytes label = {0};
  for (size_t index = 0; index < sizeof parts / sizeof *parts; index++)
    if (parts[index]) vf_bytes_add(&label, parts[index], strlen(parts[index]));
  int is_found = 0;
  pthread_mutex_lock(&lock);
  for (size_t at = 0; at < awaited.size && !is_found; at += strlen(awaited.data + at) + 1)
    is_found = strstr(label.data, awaited.data + at) != NULL;
  pthread_mutex_unlock(&lock);
  free(label.data);
  return is_found;
}

/* The record of one element, with some of its pads. */
typedef struct {
  uint32_t receiver;
  int is_told, is_held, pad_count;
  VfBytes json;
} News;

static News begin_news(void *element, void *receiver, int is_told) {
  News news = {VF_AS_RECEIVER(receiver), is_told, is_told && is_awaited(element, NULL), 0, {0}};
  if (is_told) vf_json(&news.json, "{'element':%o,'pads':[", element);
  return news;
}

static int add_pad(void *element, VfGstPad *pad, void *data) {
  News *news = data;
  if (pad->direction != VF_GST_PAD_SRC) vf_watch_refusals(news->receiver, pad);
  if (!news->is_told) return 1;
  news->is_held = news->is_held || is_awaited(element, (VfGstObject *)pad);
  vf_json(&news->json, news->pad_count++ ? ",%o" : "%o", pad);
  return 1;
}

static void end_news(News *news) {
  if (!news->is_told) return;
  vf_json(&news->json, "]}");
  vf_record_json(news->receiver, VF_RECORD_GROWTH, &news->json, news->is_held ? VF_HELD : VF_BATCHED);
}

static int is_heard(void *object) {
  return !vf_is_guest || !vf_is_stopped(object);
}

static void on_pad_added(void *element, VfGstPad *pad, void *receiver) {
  News news = begin_news(element, receiver, is_heard(element));
  add_pad(element, pad, &news);
  end_news(&news);
}

/* An element may be added again and again. Its pads are listed after `pad-added` is watched, so that none is missed. */
static void follow_element(void *element, void *receiver, int is_told) {
  void (*handler)(void) = (void (*)(void))on_pad_added;
  if (!g_signal_handler_find(element, VF_G_SIGNAL_MATCH_FUNC | VF_G_SIGNAL_MATCH_DATA, 0, 0, NULL, handler, receiver))
    g_signal_connect_data(element, "pad-added", handler, receiver, NULL, 0);
  News news = begin_news(element, receiver, is_told);
  gst_element_foreach_pad(element, add_pad, &news);
  end_news(&news);
}

static void on_element_added(void *pipeline, void *bin, void *element, void *receiver) {
  (void)bin;
  follow_element(element, receiver, is_heard(pipeline));
}

static void follow_present(const VfGValue *item, void *receiver) {
  follow_element(g_value_get_object(item), receiver, 0);
}

/* What it holds already is not told: Node asks for that. `receiver` also gets the refusals of every sink pad. */
VF_EXPORT void vf_follow_growth(uint32_t receiver, void *pipeline) {
  g_signal_connect_data(pipeline, "deep-element-added", (void (*)(void))on_element_added, VF_AS_POINTER(receiver), NULL, 0);
  follow_element(pipeline, VF_AS_POINTER(receiver), 0);
  void *iterator = gst_bin_iterate_recurse(pipeline);
  while (gst_iterator_foreach(iterator, follow_present, VF_AS_POINTER(receiver)) == VF_GST_ITERATOR_RESYNC)
    gst_iterator_resync(iterator);
  gst_iterator_free(iterator);
}
