// The scene graph: a camera, lights that turn with it, volumes, and objects from .iv files.
#pragma once

#include <Inventor/nodes/SoCamera.h>
#include <Inventor/nodes/SoDirectionalLight.h>
#include <Inventor/nodes/SoSeparator.h>
#include <Inventor/nodes/SoTransformSeparator.h>

#include <QStringList>

#include "inventor/volume_kit.hpp"

namespace cubesim::viewer {

struct Unref {
  void operator()(SoNode* node) const { node->unref(); }
};
using HeldGraph = std::unique_ptr<SoSeparator, Unref>;

QStringList strings_of(const SoMFString& field);
void assign_strings(SoMFString& field, const QStringList& strings);

class Scene {
 public:
  struct Volume {
    SoVolume* shape;
    SoVolumeKit* kit;  ///< Null if the shape stands alone.
    SbMatrix to_world;
  };

  /// Files that are not .iv make one volume. Without any, the first .iv file is a saved scene.
  /// The other .iv files add their objects. The assignments go to every volume. Throws Refusal.
  Scene(const QStringList& files, const QStringList& assignments);

  [[nodiscard]] SoSeparator* root() const { return root_.get(); }
  [[nodiscard]] const QString& name() const { return name_; }
  /// There is at least one.
  [[nodiscard]] const std::vector<Volume>& volumes() const { return volumes_; }
  [[nodiscard]] SoCamera* camera() const;
  /// Whether a saved scene brought these, so that the parameters need not place them.
  [[nodiscard]] bool brought_camera() const { return brought_camera_; }
  [[nodiscard]] bool brought_lights() const { return brought_lights_; }
  /// The first light that turns with the camera, or null if the scene has only fixed ones.
  [[nodiscard]] SoDirectionalLight* main_light() const;

  /// Throws Refusal, and then nothing has changed.
  void add_objects(const QString& file);
  /// Replaces the lights that turn with the camera, by those of a description.
  void place_lights(const inventor::Description& description);
  /// Makes them turn with a camera that has replaced the last.
  void attach_lights();
  /// In Inventor's text format.
  [[nodiscard]] QByteArray text() const;

 private:
  void find_volumes();

  HeldGraph root_;
  QString name_;
  std::vector<Volume> volumes_;
  SoTransformSeparator* lights_ = nullptr;  // A rotation, and then the lights.
  bool brought_camera_ = false;
  bool brought_lights_ = false;
};

/// The rotation that turns a default camera to a description's.
SbRotation orientation_of(SbVec3f direction, SbVec3f up);

}  // namespace cubesim::viewer
