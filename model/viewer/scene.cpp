#include "viewer/scene.hpp"

#include <Inventor/SoDB.h>
#include <Inventor/SoFullPath.h>
#include <Inventor/SoInput.h>
#include <Inventor/SoOutput.h>
#include <Inventor/actions/SoGetMatrixAction.h>
#include <Inventor/actions/SoSearchAction.h>
#include <Inventor/actions/SoWriteAction.h>
#include <Inventor/errors/SoReadError.h>
#include <Inventor/nodes/SoOrthographicCamera.h>
#include <Inventor/nodes/SoRotation.h>

#include <QFileInfo>

#include "viewer/messages.hpp"

namespace cubesim::viewer {
namespace {

constexpr const char* kLightsName = "cameraLights";

SoPathList paths_to(SoType type, SoNode* root, bool inside_kits = false) {
  SoSearchAction search;
  search.setType(type);
  search.setInterest(SoSearchAction::ALL);
  const bool before = SoBaseKit::isSearchingChildren();
  SoBaseKit::setSearchingChildren(inside_kits);
  search.apply(root);
  SoBaseKit::setSearchingChildren(before);
  return search.getPaths();
}

SoFullPath* whole(SoPath* path) {
  return static_cast<SoFullPath*>(path);
}

HeldGraph hold(SoSeparator* root) {
  if (root != nullptr) root->ref();
  return HeldGraph(root);
}

HeldGraph read_inventor_file(const QString& name) {
  QFile file(name);
  if (!QFileInfo(name).isFile() || !file.open(QFile::ReadOnly)) {
    throw Refusal(name + ": " + (file.exists() ? "cannot be read as a file" : "no such file"));
  }
  static QStringList errors;
  errors.clear();
  SoReadError::setHandlerCallback(
      [](const SoError* error, void*) {
        errors << QString(error->getDebugString().getString()).remove("Coin read error: ");
      },
      nullptr);
  SoInput input;
  const bool opened = input.openFile(QFile::encodeName(name).constData());
  HeldGraph root = hold(opened && input.isValidFile() ? SoDB::readAll(&input) : nullptr);
  if (!errors.isEmpty()) throw Refusal(name + ": " + errors.front().simplified());
  if (!root) throw Refusal(name + ": not an Open Inventor file");
  return root;
}

}  // namespace

QStringList strings_of(const SoMFString& field) {
  QStringList strings;
  for (int index = 0; index < field.getNum(); ++index) strings << field[index].getString();
  return strings;
}

void assign_strings(SoMFString& field, const QStringList& strings) {
  if (strings == strings_of(field)) return;
  SoMFString values;
  for (const QString& text : strings) values.set1Value(values.getNum(), text.toUtf8().constData());
  field = values;
}

SbRotation orientation_of(SbVec3f direction, SbVec3f up) {
  direction.normalize();
  SbVec3f right = direction.cross(up);
  right.normalize();
  up = right.cross(direction);
  return SbRotation(SbMatrix(right[0], right[1], right[2], 0, up[0], up[1], up[2], 0, -direction[0],
                             -direction[1], -direction[2], 0, 0, 0, 0, 1));
}

Scene::Scene(const QStringList& files, const QStringList& assignments) {
  QStringList objects;
  QStringList data;
  for (const QString& file : files) {
    (file.endsWith(".iv", Qt::CaseInsensitive) ? objects : data) << file;
  }
  const QString first = data.isEmpty() ? objects.takeFirst() : data.front();
  name_ = QFileInfo(first).fileName().isEmpty() ? first : QFileInfo(first).fileName();
  if (data.isEmpty()) {
    root_ = read_inventor_file(first);
  } else {
    root_ = hold(new SoSeparator);
    auto* kit = new SoVolumeKit;
    root_->addChild(kit);
    assign_strings(kit->getVolume()->fileNames, data);
  }
  brought_camera_ = camera() != nullptr;
  brought_lights_ = paths_to(SoLight::getClassTypeId(), root()).getLength() > 0;
  for (const QString& file : objects) add_objects(file);
  find_volumes();
  if (volumes_.empty()) {
    throw Refusal(first + ": the scene holds no volume; name one beside it, to see both");
  }
  for (const Volume& volume : volumes_) {
    assign_strings(volume.shape->parameters, strings_of(volume.shape->parameters) + assignments);
  }

  for (int index = 0; index < root_->getNumChildren(); ++index) {
    auto* group = dynamic_cast<SoTransformSeparator*>(root_->getChild(index));
    if (group != nullptr && group->getName() == kLightsName && group->getNumChildren() > 0 &&
        group->getChild(0)->isOfType(SoRotation::getClassTypeId())) {
      lights_ = group;
    }
  }
  if (lights_ == nullptr && !brought_lights_) {
    lights_ = new SoTransformSeparator;
    lights_->setName(kLightsName);
    lights_->addChild(new SoRotation);
    // OpenGL places a light by the camera before it.
    root_->insertChild(lights_, brought_camera_ ? root_->findChild(camera()) + 1 : 0);
  }
  if (!brought_camera_) root_->insertChild(new SoOrthographicCamera, 0);
  attach_lights();
}

void Scene::find_volumes() {
  const SoPathList paths = paths_to(SoVolume::getClassTypeId(), root(), true);
  for (int index = 0; index < paths.getLength(); ++index) {
    SoFullPath* path = whole(paths[index]);
    auto* shape = static_cast<SoVolume*>(path->getTail());
    if (std::ranges::count(volumes_, shape, &Volume::shape) > 0) continue;
    SoVolumeKit* kit = nullptr;
    for (int step = 0; step < path->getLength(); ++step) {
      if (auto* found = dynamic_cast<SoVolumeKit*>(path->getNode(step))) kit = found;
    }
    SoGetMatrixAction matrix{SbViewportRegion()};
    matrix.apply(path);
    volumes_.push_back({shape, kit, matrix.getMatrix()});
  }
}

SoCamera* Scene::camera() const {
  const SoPathList paths = paths_to(SoCamera::getClassTypeId(), root());
  return paths.getLength() > 0 ? static_cast<SoCamera*>(whole(paths[0])->getTail()) : nullptr;
}

SoDirectionalLight* Scene::main_light() const {
  if (lights_ == nullptr || lights_->getNumChildren() < 2) return nullptr;
  return dynamic_cast<SoDirectionalLight*>(lights_->getChild(1));
}

void Scene::add_objects(const QString& file) {
  const HeldGraph objects = read_inventor_file(file);
  // Behind a camera of their own, they would not turn with the volume.
  const SoPathList cameras = paths_to(SoCamera::getClassTypeId(), objects.get());
  for (int index = cameras.getLength() - 1; index >= 0; --index) {
    SoFullPath* path = whole(cameras[index]);
    if (path->getLength() < 2 || !path->getTail()->isOfType(SoCamera::getClassTypeId())) continue;
    if (auto* parent = dynamic_cast<SoGroup*>(path->getNodeFromTail(1))) {
      parent->removeChild(path->getTail());
    }
  }
  root_->addChild(objects.get());
  find_volumes();
}

void Scene::place_lights(const inventor::Description& description) {
  if (lights_ == nullptr) return;
  while (lights_->getNumChildren() > 1) lights_->removeChild(1);
  const SbRotation to_camera =
      orientation_of(description.camera.direction, description.camera.up).inverse();
  for (const inventor::Light& light : description.lights) {
    auto* node = new SoDirectionalLight;
    SbVec3f direction;
    to_camera.multVec(-light.direction, direction);
    node->direction = direction;
    node->intensity = light.intensity;
    lights_->addChild(node);
  }
}

void Scene::attach_lights() {
  if (lights_ == nullptr) return;
  static_cast<SoRotation*>(lights_->getChild(0))->rotation.connectFrom(&camera()->orientation);
}

QByteArray Scene::text() const {
  SoOutput output;
  constexpr std::size_t kFirstSize = 4096;
  output.setBuffer(std::malloc(kFirstSize), kFirstSize, std::realloc);
  SoWriteAction(&output).apply(root());
  void* bytes = nullptr;
  std::size_t size = 0;
  output.getBuffer(bytes, size);
  QByteArray text(static_cast<const char*>(bytes), static_cast<int>(size));
  std::free(bytes);
  return text;
}

}  // namespace cubesim::viewer
