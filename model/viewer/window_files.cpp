// What the File menu does.
#include <QFileDialog>
#include <QMessageBox>
#include <QPainter>
#include <QStatusBar>

#include "viewer/saving.hpp"
#include "viewer/window.hpp"

namespace cubesim::viewer {
namespace {

/// Empty if the user cancels. A name without a suffix gets this one.
QString ask_for_new_file(QWidget* parent, const QString& title, const QString& suffix) {
  QFileDialog dialog(parent, title, {}, "*." + suffix);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(suffix);
  return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().front() : QString();
}

}  // namespace

void Window::ask_to_open() {
  const QStringList files = QFileDialog::getOpenFileNames(this, "Open a scene or a volume");
  if (!files.isEmpty()) open(files, {});
}

void Window::ask_to_add_objects() {
  const QString file = QFileDialog::getOpenFileName(this, "Add objects", {}, "*.iv");
  if (file.isEmpty()) return;
  scene_->add_objects(file);
  watch_volumes();
}

void Window::tell_saved(const QString& name) {
  statusBar()->showMessage("Saved " + name, 8000);
}

void Window::ask_to_save_results() {
  const QString name =
      QFileDialog::getExistingDirectory(this, "Folder for image.png, config.toml and stats.json");
  if (name.isEmpty()) return;
  const QDir folder(name);
  const QStringList old = folder.entryList({"image.png", "config.toml", "stats.json"});
  if (!old.isEmpty() &&
      QMessageBox::question(this, "Replace", "Replace " + old.join(", ") + " in " + name + "?") !=
          QMessageBox::Yes) {
    return;
  }
  statusBar()->showMessage("Waiting for the full picture and its figures, to save them");
  when_ready([this, folder] {
    const inventor::Picture& picture = *measurement().picture();
    save_files({{folder.filePath("config.toml"), QByteArray::fromStdString(picture.config)},
                {folder.filePath("image.png"), as_png(image_of(picture))},
                {folder.filePath("stats.json"), measurement().stats()}});
    tell_saved("image.png, config.toml and stats.json in " + folder.path());
  });
}

void Window::ask_to_save_scene() {
  QString name = ask_for_new_file(this, "Save the scene", "iv");
  if (name.isEmpty()) return;
  save_files({{name, scene_->text()}});
  tell_saved(name);
}

void Window::ask_to_save_window() {
  const QString name = ask_for_new_file(this, "Save the window", "png");
  if (!name.isEmpty()) when_ready([this, name] { save_window(name); });
}

void Window::save_window(const QString& name) {
  for (const Scene::Volume& each : scene_->volumes()) each.shape->finish();
  QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
  QImage image = grab().toImage();
  // Qt does not see what OpenGL has drawn.
  const QWidget* area = examiner_->getGLWidget();
  QPainter(&image).drawImage(QRect(area->mapTo(this, QPoint()), area->size()),
                             examiner_->snapshot());
  save_files({{name, as_png(image)}});
  tell_saved(name);
}

}  // namespace cubesim::viewer
