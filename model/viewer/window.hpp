// The main window: the picture's controls, the view, and the machine with its figures.
#pragma once

#include <QComboBox>
#include <QFile>
#include <QMainWindow>
#include <QPushButton>
#include <QTextBrowser>

#include "viewer/examiner.hpp"
#include "viewer/figures.hpp"
#include "viewer/measurement.hpp"
#include "viewer/picture_panel.hpp"

namespace cubesim::viewer {

class Window : public QMainWindow {
 public:
  /// With a screenshot's name, the window saves itself once the figures are there, and ends.
  Window(QString program, QString screenshot);
  ~Window() override;

  /// Shows the scene once its first volume has loaded, and keeps the old one if it does not. If
  /// there is no old one, that ends the program. Throws Refusal for a bad .iv file.
  void open(const QStringList& files, const QStringList& assignments);

 private:
  // window_layout.cpp
  void lay_out();
  QWidget* make_machine_panel();
  void make_menus();
  void fit_view(int pixels, bool fixed);

  // window.cpp
  void take_scene(const inventor::Description& description);
  void watch_volumes();
  void choose_volume(int index);
  void assign(const QString& assignment);
  void apply_parameters();
  void place_camera(const inventor::Description& description);
  void place_planes(const inventor::Description& description);
  void set_perspective(bool on);
  void turn_to_worst_view();
  /// Brings the title, the notes and the figures up to date, and does what waited for them.
  void refresh();
  void run_waiting();
  void show_notes();
  void log_picture();
  void log(const char* event);
  /// Runs it, and shows the message if it refuses.
  void attempt(const std::function<void()>& action);
  void fail(const QString& message);
  /// Runs it when the full picture of the present view, and its figures, are there.
  void when_ready(std::function<void()> action);

  // window_files.cpp
  void ask_to_open();
  void ask_to_add_objects();
  void ask_to_save_results();
  void ask_to_save_scene();
  void ask_to_save_window();
  void save_window(const QString& name);
  void tell_saved(const QString& name);

  [[nodiscard]] const Scene::Volume& volume() const { return scene_->volumes()[chosen_]; }
  [[nodiscard]] Measurement& measurement() const { return *measurements_[chosen_]; }

  QString program_;
  QString screenshot_;
  std::unique_ptr<Scene> scene_;
  std::unique_ptr<Scene> loading_;
  std::vector<std::unique_ptr<Measurement>> measurements_;  // One for each volume.
  int chosen_ = 0;
  std::unique_ptr<Parameters> parameters_;  // Of the chosen volume.
  std::vector<std::function<void()>> waiting_;
  bool turning_ = false;  // The camera is about to be placed.
  QString refusal_;       // Why the user's last action failed.
  QByteArray shown_stats_;
  QString shown_notes_;

  QFile log_;
  int shown_pictures_ = 0;

  QWidget* view_ = new QWidget;
  std::unique_ptr<Examiner> examiner_;
  PicturePanel* picture_panel_ = nullptr;
  ParameterForm* machine_form_ = nullptr;
  QComboBox* volume_box_ = new QComboBox;
  QPushButton* worst_button_ = new QPushButton;
  Figures* figures_ = new Figures;
  QTextBrowser* notes_ = new QTextBrowser;
  QLabel* status_ = new QLabel;
  QAction* perspective_ = nullptr;
  QAction* box_ = nullptr;
  std::vector<QAction*> scene_actions_;  // Those that need a scene.
};

}  // namespace cubesim::viewer
