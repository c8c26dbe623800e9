// Open Inventor nodes that show volumes as cubesim's architectures draw them.
// docs/guides/inventor.md is the guide.
//
// All geometry is in object space. Its origin is the volume's middle, its unit is that of the
// file's spacing, and a default camera sees what `cubesim render` shows with all angles at 0.
// Use the nodes from one thread. Callbacks come on that thread, from Coin's sensor queues or from
// SoVolume::finish(), and never in the middle of a traversal.
#pragma once

#include <Inventor/SbPlane.h>
#include <Inventor/SbVec3f.h>
#include <Inventor/fields/SoMFString.h>
#include <Inventor/fields/SoSFBool.h>
#include <Inventor/fields/SoSFTime.h>
#include <Inventor/nodekits/SoBaseKit.h>
#include <Inventor/nodes/SoShape.h>

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cubesim::inventor {

/// A picture that has arrived, or the reason why there is none.
struct Picture {
  std::string error;  ///< If this is not empty, the rest is.
  bool draft = false;
  int pixels = 0;                  ///< The picture is a square with this side.
  std::vector<std::uint8_t> rgba;  ///< Top row first. The colours are `render`'s, on black.
  std::vector<std::string> notes;  ///< Warnings, and what the architecture has left out.
  /// Only a full picture has the three below.
  std::string config;  ///< A config.toml from which `cubesim render` gives this picture.
  std::string stats;   ///< The text of its stats.json.
  bool timed = false;  ///< Whether the architecture has cycles to simulate.
};

struct Light {
  SbVec3f direction{0, 0, 1};  ///< Towards the light.
  float intensity = 1;
};

struct Camera {
  SbVec3f direction{0, 0, -1};  ///< A unit vector towards the origin, also in perspective.
  SbVec3f up{0, 1, 0};
  std::optional<SbVec3f> eye;  ///< Only in perspective.
  float span = 0;              ///< The picture's side, in the plane through the origin.
  int pixels = 0;
};

/// A volume, and what its parameters say of the view.
struct Description {
  std::string error;  ///< If this is not empty, the rest is.
  std::array<int, 3> size{};
  int steps = 0;
  std::array<SbVec3f, 3> edges{};  ///< The whole edges of the box, which is centred on the origin.
  std::array<double, 2> range{};   ///< In the file's units.
  std::vector<double> histogram;   ///< Counts over `range`.
  std::vector<std::array<double, 5>> transfer;  ///< Value, red, green, blue and opacity.
  Camera camera;
  std::vector<Light> lights;
  std::vector<SbPlane> planes;  ///< The half-spaces of cut.planes. The normal's side is shown.
  std::string other_planes;     ///< The assignment "cut.planes=..." without those half-spaces.
  std::vector<std::string> notes;
};

class VolumeState;
class KitState;

}  // namespace cubesim::inventor

/// A volume. Its camera, transform, lights and clip planes come from the traversal state.
/// A traversal draws the latest picture at hand, and a new picture schedules a redraw.
class SoVolume : public SoShape {
  SO_NODE_HEADER(SoVolume);

 public:
  using Picture = cubesim::inventor::Picture;
  using Description = cubesim::inventor::Description;

  static void initClass();
  SoVolume();

  // Inventor's fields are public members.
  SoMFString fileNames;   ///< As `cubesim render` takes them. Several make a series in time.
  SoMFString parameters;  ///< KEY=VALUE, as for --set. Later ones win.
  SoSFTime restTime;      ///< How long the view must rest before the full picture is asked for.

  /// Replaces every assignment to `key` in `parameters` with one at the end.
  void setParameter(const std::string& key, const std::string& value);
  void removeParameter(const std::string& key);
  [[nodiscard]] std::optional<std::string> getParameter(const std::string& key) const;

  /// Called with each draft, each full picture and each error. A full picture is passed only if it
  /// is still the wanted one. Without this callback, errors and notes go to SoDebugError.
  void setPictureCallback(std::function<void(const Picture&)> callback);
  /// Called when the wanted picture changes, so that the last full picture is out of date.
  void setStaleCallback(std::function<void()> callback);
  /// Called with the description of each new set of files and parameters, or with its error.
  /// The node's bounding box is empty until the first one.
  void setDescriptionCallback(std::function<void(const Description&)> callback);
  /// Asks for the description that `parameters` followed by `more` would give, and returns at once.
  void describe(const std::vector<std::string>& more,
                std::function<void(const Description&)> callback);

  /// The latest picture or error, or null before the first. It is valid until the next one.
  [[nodiscard]] const Picture* getPicture() const;
  /// The latest description or error, or null before the first. It is valid until the next one.
  [[nodiscard]] const Description* getDescription() const;
  /// Waits for the descriptions, and for the full picture of the view that was last rendered. Then
  /// it runs the callbacks that are due. This is for programs with no event loop.
  void finish();

  /// If set, every volume's traversals wait for its description and its full picture. This is for
  /// offscreen rendering. It is off at first.
  static void setWaiting(bool waiting);
  /// Call this before the first SoOffscreenRenderer is made. It replaces Coin's offscreen contexts,
  /// which Coin 4.0.0 cannot create on an X server that refuses indirect rendering, as most do.
  static void initOffscreen();
  /// The `cubesim` that volumes start from now on. The default is $CUBESIM, then the one that was
  /// built or installed with this library, and then the one on PATH.
  static void setProgram(const std::string& path);
  [[nodiscard]] static std::string getProgram();

  void GLRender(SoGLRenderAction* action) override;
  void write(SoWriteAction* action) override;

 protected:
  ~SoVolume() override;
  void computeBBox(SoAction* action, SbBox3f& box, SbVec3f& center) override;
  void generatePrimitives(SoAction* action) override;
  SbBool readInstance(SoInput* input, unsigned short flags) override;
  void notify(SoNotList* list) override;

 private:
  friend class cubesim::inventor::KitState;
  std::unique_ptr<cubesim::inventor::VolumeState> state_;
};

/// A volume with its bounding box and six clip planes, which cut nothing else in the scene.
/// The public parts are "transform", "clipPlane0" to "clipPlane5", and "volume".
class SoVolumeKit : public SoBaseKit {
  SO_KIT_HEADER(SoVolumeKit);
  SO_KIT_CATALOG_ENTRY_HEADER(topSeparator);
  SO_KIT_CATALOG_ENTRY_HEADER(transform);
  SO_KIT_CATALOG_ENTRY_HEADER(boundingBox);
  SO_KIT_CATALOG_ENTRY_HEADER(manipulators);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane0);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane1);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane2);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane3);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane4);
  SO_KIT_CATALOG_ENTRY_HEADER(clipPlane5);
  SO_KIT_CATALOG_ENTRY_HEADER(volume);

 public:
  static constexpr int kPlanes = 6;

  /// Call this once, after SoDB::init() or SoQt::init(). It also initialises SoVolume.
  static void initClass();
  SoVolumeKit();

  SoSFBool showBox;           ///< TRUE at first.
  SoSFBool showManipulators;  ///< Whether each plane that is on can be dragged. TRUE at first.

  [[nodiscard]] SoVolume* getVolume();

  /// Planes count from 0, and any other number than 0 to 5 throws std::out_of_range. At first they
  /// are off and pass through the middle, facing -x, -y, -z, +x, +y and +z. The side to which the
  /// normal points is shown.
  void setPlaneOn(int n, bool on);
  [[nodiscard]] bool isPlaneOn(int n);
  void setPlane(int n, const SbPlane& plane);
  [[nodiscard]] SbPlane getPlane(int n);

  void GLRender(SoGLRenderAction* action) override;
  void getBoundingBox(SoGetBoundingBoxAction* action) override;

 protected:
  ~SoVolumeKit() override;
  void setDefaultOnNonWritingFields() override;

 private:
  friend class cubesim::inventor::KitState;
  std::unique_ptr<cubesim::inventor::KitState> state_;
};
