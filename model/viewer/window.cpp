#include "viewer/window.hpp"

#include <Inventor/Qt/SoQt.h>

#include <QAction>
#include <QApplication>
#include <QFileInfo>
#include <QStatusBar>
#include <QTimer>
#include <chrono>

#include "viewer/messages.hpp"

namespace cubesim::viewer {

using State = Measurement::State;

Window::Window(QString program, QString screenshot)
    : program_(std::move(program)),
      screenshot_(std::move(screenshot)),
      log_(qEnvironmentVariable("CUBESIM_VIEW_LOG")) {
  if (!log_.fileName().isEmpty() && !log_.open(QFile::Append | QFile::Unbuffered)) {
    throw Refusal("CUBESIM_VIEW_LOG: cannot write " + log_.fileName() + ": " + log_.errorString());
  }
  SoQt::init(this);
  SoQt::setFatalErrorHandler(
      [](const SbString text, SoQt::FatalErrors, void*) { give_up(text.getString()); },  // NOLINT
      nullptr);
  SoVolumeKit::initClass();
  SoVolume::setProgram(QFile::encodeName(program_).toStdString());
  lay_out();
}

Window::~Window() {
  // A text field that loses the focus would still set its parameter.
  for (QWidget* child : centralWidget()->findChildren<QWidget*>()) child->blockSignals(true);
  examiner_->setSceneGraph(nullptr);
}

void Window::open(const QStringList& files, const QStringList& assignments) {
  auto scene = std::make_unique<Scene>(files, assignments);
  // A saved scene may hold parameters that the program refuses.
  for (const Scene::Volume& each : scene->volumes()) {
    [[maybe_unused]] const Parameters checked(program_, strings_of(each.shape->parameters));
    each.shape->setPictureCallback([](const inventor::Picture&) {});  // Or Coin prints errors too.
  }
  loading_ = std::move(scene);
  statusBar()->showMessage("Loading " + loading_->name());
  if (!scene_) setWindowTitle(loading_->name() + ": loading - cubesim");
  loading_->volumes().front().shape->describe({}, [this](const inventor::Description& found) {
    // Later, since a scene may go, and this call comes from one of its nodes.
    QTimer::singleShot(0, this, [this, found, scene = loading_.get()] {
      if (scene == loading_.get()) attempt([&] { take_scene(found); });
    });
  });
}

void Window::take_scene(const inventor::Description& description) {
  std::unique_ptr<Scene> scene = std::move(loading_);
  statusBar()->clearMessage();
  if (!description.error.empty()) throw Refusal(QString::fromStdString(description.error));
  auto parameters = std::make_unique<Parameters>(
      program_, strings_of(scene->volumes().front().shape->parameters));
  const bool first = !scene_;
  measurements_.clear();
  waiting_.clear();
  volume_box_->clear();
  chosen_ = 0;
  turning_ = false;
  scene_.swap(scene);
  parameters_ = std::move(parameters);
  examiner_->setSceneGraph(scene_->root());
  examiner_->setCamera(scene_->camera());

  if (!scene_->brought_camera()) place_camera(description);
  if (!scene_->brought_lights()) scene_->place_lights(description);
  place_planes(description);
  examiner_->remember_view();
  perspective_->setChecked(examiner_->in_perspective());
  const bool sized = !parameters_->assignments().filter("image.size").isEmpty();
  if (first || sized || view_->maximumWidth() < QWIDGETSIZE_MAX) {
    fit_view(description.camera.pixels, sized);
  }
  const bool worst = parameters_->value("view.search") == "worst";
  if (worst) volume().shape->removeParameter("view.search");

  watch_volumes();
  choose_volume(0);
  picture_panel_->show_description(description);
  centralWidget()->setEnabled(true);
  for (QAction* action : scene_actions_) action->setEnabled(true);
  examiner_->getGLWidget()->setFocus();
  if (worst) when_ready([this] { turn_to_worst_view(); });
  if (screenshot_.isEmpty()) return;
  when_ready([this] {
    save_window(screenshot_);
    QApplication::exit();
  });
  // A volume that is never drawn would never get its picture.
  QTimer::singleShot(std::chrono::seconds(5), this, [this] {
    examiner_->draw_now();
    volume().shape->finish();
    if (measurement().pictures() == 0 && measurement().state() == State::kDrawing) {
      fail(scene_->name() + ": the scene does not show its volume");
    }
  });
}

void Window::watch_volumes() {
  for (std::size_t index = measurements_.size(); index < scene_->volumes().size(); ++index) {
    SoVolume& shape = *scene_->volumes()[index].shape;
    measurements_.push_back(std::make_unique<Measurement>(program_, shape, [this] { refresh(); }));
    shape.setDescriptionCallback([this, &shape](const inventor::Description& description) {
      if (&shape != volume().shape || !description.error.empty()) return;
      picture_panel_->show_description(description);
    });
    const QString file = QFileInfo(strings_of(shape.fileNames).value(0)).fileName();
    volume_box_->addItem(QString("Volume %1: %2").arg(index + 1).arg(file));
  }
  volume_box_->setVisible(volume_box_->count() > 1);
}

void Window::choose_volume(int index) {
  *parameters_ = Parameters(program_, strings_of(scene_->volumes()[index].shape->parameters));
  measurement().set_chosen(false);
  chosen_ = index;
  measurement().set_chosen(true);
  volume_box_->setCurrentIndex(index);
  box_->setChecked(volume().kit != nullptr && volume().kit->showBox.getValue());
  picture_panel_->attach(volume().kit, scene_->main_light());
  const inventor::Description* description = volume().shape->getDescription();
  if (description != nullptr && description->error.empty()) {
    picture_panel_->show_description(*description);
  }
  apply_parameters();
}

void Window::assign(const QString& assignment) {
  attempt([&] { parameters_->set(assignment); });
  apply_parameters();
  if (!refusal_.isEmpty()) return;
  // The nodes take these from the scene, so the scene must follow what was typed.
  const QString key = assignment.section('=', 0, 0).trimmed();
  if (!key.startsWith("view.") && !key.startsWith("light.") && key != "cut.planes" &&
      key != "image.size") {
    return;
  }
  turning_ = true;
  volume().shape->describe({}, [this, key](const inventor::Description& description) {
    turning_ = false;
    if (!description.error.empty()) return;
    if (key.startsWith("view.")) place_camera(description);
    if (key == "light.azimuth" || key == "light.elevation" || key == "light.others" ||
        key == "light.enabled") {
      scene_->place_lights(description);
    }
    if (key == "cut.planes") place_planes(description);
    if (key == "image.size") fit_view(description.camera.pixels, true);
    picture_panel_->attach(volume().kit, scene_->main_light());
    refresh();
  });
}

void Window::apply_parameters() {
  assign_strings(volume().shape->parameters, parameters_->assignments());
  picture_panel_->show_values(*parameters_);
  machine_form_->show_values(*parameters_);
  refresh();
}

void Window::place_camera(const inventor::Description& description) {
  examiner_->place_camera(description.camera, volume().to_world);
  set_perspective(examiner_->in_perspective());
}

/// Turns the half-spaces of cut.planes into the kit's planes, which can be dragged, if they fit.
void Window::place_planes(const inventor::Description& description) {
  SoVolumeKit* kit = volume().kit;
  if (kit == nullptr || description.planes.empty()) return;
  std::vector<int> free;
  for (int plane = 0; plane < SoVolumeKit::kPlanes; ++plane) {
    if (!kit->isPlaneOn(plane)) free.push_back(plane);
  }
  if (description.planes.size() > free.size()) return;
  for (std::size_t index = 0; index < description.planes.size(); ++index) {
    kit->setPlane(free[index], description.planes[index]);
    kit->setPlaneOn(free[index], true);
  }
  parameters_->set_unchecked("cut.planes",
                             QString::fromStdString(description.other_planes).section('=', 1));
  assign_strings(volume().shape->parameters, parameters_->assignments());
}

void Window::set_perspective(bool on) {
  if (on != examiner_->in_perspective()) examiner_->toggleCameraType();
  perspective_->setChecked(examiner_->in_perspective());
  scene_->attach_lights();
}

void Window::turn_to_worst_view() {
  if (measurement().state() == State::kSearching) {
    measurement().stop_search();
    return;
  }
  measurement().search_worst_view([this](const std::vector<std::string>& view) {
    turning_ = true;
    // The camera's floats cannot hold the angles exactly enough, and the parameters can.
    for (const std::string& assignment : view) {
      const QStringList parts = QString::fromStdString(assignment).split('=');
      if (parts[0] == "view.azimuth" || parts[0] == "view.elevation") {
        parameters_->set_unchecked(parts[0], parts[1]);
      }
    }
    apply_parameters();
    volume().shape->describe(view, [this](const inventor::Description& description) {
      turning_ = false;
      if (description.error.empty()) {
        examiner_->orbit_to(description.camera, volume().to_world);
        refresh();
      } else {
        fail(QString::fromStdString(description.error));
      }
    });
  });
}

void Window::when_ready(std::function<void()> action) {
  // The volume learns of a change when it is drawn, and says so before it answers a question.
  examiner_->draw_now();
  volume().shape->describe({}, [this, action = std::move(action)](const inventor::Description&) {
    waiting_.push_back(action);
    refresh();
  });
}

void Window::refresh() {
  if (measurements_.empty()) return;
  if (measurement().pictures() != shown_pictures_) examiner_->hurry();
  const State state = turning_ ? State::kDrawing : measurement().state();
  const bool current = !turning_ && !measurement().stats().isEmpty();
  if (current && measurement().stats() != shown_stats_) {
    shown_stats_ = measurement().stats();
    figures_->show_statistics(shown_stats_);
    log("figures");
  }
  figures_->setEnabled(current);
  const inventor::Picture* picture = measurement().picture();
  worst_button_->setEnabled(picture != nullptr && picture->timed);
  worst_button_->setText(state == State::kSearching ? "Stop looking for the &worst view"
                                                    : "Turn to the &worst view");
  const std::map<State, QString> words{{State::kDrawing, "drawing"},
                                       {State::kSimulating, "simulating"},
                                       {State::kSearching, "looking for the worst view"},
                                       {State::kReady, figures_->summary()},
                                       {State::kFailed, "failed"}};
  setWindowTitle(scene_->name() + ": " + words.at(state) + " - cubesim");
  status_->setText(state == State::kReady ? "ready" : words.at(state));
  show_notes();
  if (waiting_.empty()) return;
  QTimer::singleShot(0, this, [this] { run_waiting(); });  // This call may come from a node.
}

void Window::run_waiting() {
  if (waiting_.empty() || turning_) return;
  if (measurement().state() == State::kFailed) {
    waiting_.clear();
    statusBar()->showMessage("Nothing was saved", 8000);
    if (!screenshot_.isEmpty()) fail(measurement().error());
  } else if (measurement().state() == State::kReady) {
    const std::function<void()> action = waiting_.front();
    waiting_.erase(waiting_.begin());
    attempt(action);
  }
}

void Window::show_notes() {
  QStringList lines;
  const auto add = [&](const QString& text, const char* colour) {
    if (text.isEmpty()) return;
    lines << QString("<span style='color: %1'>%2</span>").arg(colour, text.toHtmlEscaped());
  };
  const bool dark = palette().window().color().lightness() < 128;
  const char* red = dark ? "#ff8a80" : "#b71c1c";
  add(refusal_, red);
  for (const auto& each : measurements_) add(each->error(), red);
  for (const QString& note : measurement().notes()) add(note, dark ? "#ffcc80" : "#8a4b00");
  if (lines.isEmpty()) {
    add("Drag to turn, roll the wheel to zoom, and drag with the middle button to pan.", "grey");
  }
  const QString text = lines.join("<br>");
  if (text != std::exchange(shown_notes_, text)) notes_->setHtml(text);
}

void Window::attempt(const std::function<void()>& action) {
  refusal_.clear();
  try {
    action();
  } catch (const Refusal& refusal) {
    fail(refusal.what());
  }
  refresh();
}

void Window::fail(const QString& message) {
  print_error(message);
  if (!scene_ || !screenshot_.isEmpty()) QApplication::exit(kBadInput);
  statusBar()->clearMessage();
  refusal_ = message;
}

void Window::log_picture() {
  if (measurements_.empty()) return;
  const int count = measurement().pictures();
  if (count != std::exchange(shown_pictures_, count)) {
    log(measurement().picture() != nullptr ? "picture" : "draft");
  }
}

void Window::log(const char* event) {
  if (!log_.isOpen()) return;
  const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
  log_.write(QByteArray::number(now.count(), 'f', 4) + " " + event + "\n");
}

}  // namespace cubesim::viewer
