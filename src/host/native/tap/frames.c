#include "frames.h"

#include <dlfcn.h>
#include <pthread.h>

/* Of GStreamer's video library, which Node loads before it gives a layout. */
static int (*map_frame)(VfGstVideoFrame *frame, const VfGstVideoInfo *info, VfGstBuffer *buffer, unsigned flags);
static void (*unmap_frame)(VfGstVideoFrame *frame);
static void (*convert_frame)(void *converter, const VfGstVideoFrame *source, VfGstVideoFrame *target);
static void (*free_converter)(void *converter);
static pthread_once_t finding = PTHREAD_ONCE_INIT;

static void find_functions(void) {
  map_frame = dlsym(RTLD_DEFAULT, "gst_video_frame_map");
  unmap_frame = dlsym(RTLD_DEFAULT, "gst_video_frame_unmap");
  convert_frame = dlsym(RTLD_DEFAULT, "gst_video_converter_frame");
  free_converter = dlsym(RTLD_DEFAULT, "gst_video_converter_free");
}

VfFrameLayout *vf_layout_copy(const VfFrameLayout *layout) {
  if (!layout) return NULL;
  pthread_once(&finding, find_functions);
  return memcpy(g_malloc(sizeof *layout), layout, sizeof *layout);
}

void vf_layout_free(VfFrameLayout *layout) {
  if (layout && layout->converter) free_converter(layout->converter);
  g_free(layout);
}

/* With a crop meta, the frame is larger than its caps say, and the picture lies somewhere inside it. */
static void find_picture(const VfView *view, unsigned *x, unsigned *y) {
  const VfGstVideoInfo *whole = &view->frame.info, *visible = &view->layout->info;
  const VfGstVideoCropMeta *crop = (const void *)gst_buffer_get_meta(view->buffer, view->layout->crop_api);
  int fits = crop && (int64_t)crop->x + visible->width <= whole->width && (int64_t)crop->y + visible->height <= whole->height;
  *x = fits ? crop->x : 0;
  *y = fits ? crop->y : 0;
}

static int open_frame(VfView *view) {
  const VfFrameLayout *layout = view->layout;
  unsigned x, y;
  if (!map_frame(&view->frame, &layout->info, view->buffer, VF_GST_MAP_READ | VF_GST_VIDEO_FRAME_MAP_FLAG_NO_REF)) return 0;
  find_picture(view, &x, &y);
  for (view->count = 0; view->count < layout->plane_count; view->count++) {
    const VfPlane *plane = &layout->planes[view->count];
    ptrdiff_t stride = view->frame.info.stride[view->count];
    const uint8_t *start = view->frame.data[view->count];
    start += (ptrdiff_t)(y >> plane->y_shift) * stride + (x >> plane->x_shift) * plane->step;
    size_t size = (size_t)plane->rows * plane->row_bytes;
    view->parts[view->count] = stride == plane->row_bytes ? (VfRows){start, 0, 1, size} : (VfRows){start, stride, plane->rows, plane->row_bytes};
    view->size += size;
  }
  return 1;
}

int vf_view_open(VfView *view, VfGstBuffer *buffer, const VfFrameLayout *layout) {
  view->buffer = buffer;
  view->size = 0;
  /* An empty buffer stands for a gap, and holds no frame. */
  view->layout = layout && gst_buffer_get_size(buffer) > 0 ? layout : NULL;
  if (view->layout) return open_frame(view);
  if (!gst_buffer_map(buffer, &view->map, VF_GST_MAP_READ)) return 0;
  view->count = 1;
  view->parts[0] = (VfRows){view->map.data, 0, 1, view->size = view->map.size};
  return 1;
}

void vf_view_convert(const VfView *view, uint8_t *target) {
  const VfFrameLayout *layout = view->layout;
  VfGstVideoFrame picture = view->frame, converted = {.info = layout->converted_info, .flags = picture.flags};
  picture.info.width = layout->info.width;
  picture.info.height = layout->info.height;
  for (unsigned plane = 0; plane < view->count; plane++) picture.data[plane] = (void *)(uintptr_t)view->parts[plane].data;
  for (unsigned plane = 0; plane < VF_MOST_PLANES; plane++) converted.data[plane] = target + converted.info.offset[plane];
  convert_frame(layout->converter, &picture, &converted);
}

void vf_view_close(VfView *view) {
  if (view->layout) unmap_frame(&view->frame);
  else gst_buffer_unmap(view->buffer, &view->map);
}

/* For one buffer that Node holds. Returns whether it is a frame of this layout. */
VF_EXPORT int vf_convert_buffer(const VfFrameLayout *given, VfGstBuffer *buffer, uint8_t *target) {
  VfFrameLayout *layout = vf_layout_copy(given);
  VfView view;
  int is_open = vf_view_open(&view, buffer, layout), is_frame = is_open && view.layout;
  if (is_frame) vf_view_convert(&view, target);
  if (is_open) vf_view_close(&view);
  vf_layout_free(layout);
  return is_frame;
}
