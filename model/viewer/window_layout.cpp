// The window's widgets, menus and keys.
#include <QAction>
#include <QApplication>
#include <QMenuBar>
#include <QScreen>
#include <QScrollArea>
#include <QStatusBar>
#include <QToolBar>

#include "viewer/window.hpp"

namespace cubesim::viewer {
namespace {

constexpr int kUsualPixels = 512;
constexpr float kTurnDegrees = 15;
constexpr float kZoomStep = 1.25;

QScrollArea* side_panel(QWidget* content, int characters) {
  auto* area = new QScrollArea;
  area->setWidget(content);
  area->setWidgetResizable(true);
  area->setFrameShape(QFrame::NoFrame);
  area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  area->setFixedWidth(content->fontMetrics().horizontalAdvance('0') * characters);
  return area;
}

}  // namespace

void Window::lay_out() {
  examiner_ = std::make_unique<Examiner>(view_, [this] { log_picture(); });
  view_->setMinimumSize(16, 16);
  view_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  auto* surround = new QWidget;
  surround->setAutoFillBackground(true);
  surround->setPalette(QPalette(Qt::black));
  auto* middle = new QGridLayout(surround);
  middle->setContentsMargins(0, 0, 0, 0);
  middle->addWidget(view_);

  picture_panel_ = new PicturePanel([this](const QString& text) { assign(text); },
                                    [this](const QString& key, const QString& value) {
                                      refusal_.clear();
                                      parameters_->set_unchecked(key, value);
                                      apply_parameters();
                                    });
  // Its height is fixed, or a note would resize the view and so ask for another picture.
  notes_->setFixedHeight(fontMetrics().lineSpacing() * 6 + 12);
  notes_->setFrameShape(QFrame::NoFrame);
  notes_->setFocusPolicy(Qt::ClickFocus);
  notes_->viewport()->setAutoFillBackground(false);

  auto* all = new QWidget;
  auto* grid = new QGridLayout(all);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(0);
  grid->addWidget(side_panel(picture_panel_, 38), 0, 0, 2, 1);
  grid->addWidget(surround, 0, 1);
  grid->addWidget(notes_, 1, 1);
  grid->addWidget(side_panel(make_machine_panel(), 42), 0, 2, 2, 1);
  grid->setColumnStretch(1, 1);
  grid->setRowStretch(0, 1);
  setCentralWidget(all);
  all->setEnabled(false);
  statusBar()->addPermanentWidget(status_);
  make_menus();
  fit_view(kUsualPixels, false);
}

void Window::fit_view(int pixels, bool fixed) {
  const int side = std::max(qRound(pixels / devicePixelRatioF()), view_->minimumWidth());
  view_->setMaximumSize(fixed ? QSize(side, side) : QSize(QWIDGETSIZE_MAX, QWIDGETSIZE_MAX));
  int panels = 0;
  for (const QWidget* panel :
       centralWidget()->findChildren<QScrollArea*>(QString(), Qt::FindDirectChildrenOnly)) {
    panels += panel->width();
  }
  const int bars = menuBar()->sizeHint().height() + findChild<QToolBar*>()->sizeHint().height() +
                   notes_->height() + statusBar()->sizeHint().height();
  const int room = std::max(side, qRound(kUsualPixels / devicePixelRatioF()));
  resize(QSize(panels + room, bars + room).boundedTo(screen()->availableSize()));
}

QWidget* Window::make_machine_panel() {
  machine_form_ = new ParameterForm([this](const QString& text) { assign(text); });
  machine_form_->setVerticalSpacing(3);
  machine_form_->add_choice("&Architecture", "arch");
  machine_form_->add_entry("&Pipelines", "pipelines");
  machine_form_->add_choice("&Mapping", "memory.mapping");
  machine_form_->add_choice("&Layout", "memory.layout");
  machine_form_->add_choice("&DRAM", "memory.timing");
  machine_form_->add_free_entry("&Other");
  machine_form_->add_others({"view.", "light.", "image.", "transfer.function", "iso.", "time.",
                             "cut.planes", "clip.filter"});
  machine_form_->addRow(worst_button_);
  worst_button_->setText("Turn to the &worst view");
  worst_button_->setToolTip("Searches for the direction in which this machine is slowest.");
  connect(worst_button_, &QPushButton::clicked, [this] { turn_to_worst_view(); });
  auto* machine = new QGroupBox("Machine");
  machine->setLayout(machine_form_);

  volume_box_->hide();
  volume_box_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  volume_box_->setToolTip("The volume that the controls and the figures belong to");
  connect(volume_box_, qOverload<int>(&QComboBox::activated),
          [this](int index) { attempt([&] { choose_volume(index); }); });

  auto* panel = new QWidget;
  auto* column = new QVBoxLayout(panel);
  column->addWidget(volume_box_);
  column->addWidget(machine);
  column->addWidget(figures_);
  column->addStretch();
  return panel;
}

void Window::make_menus() {
  QMenu* menu = menuBar()->addMenu("&File");
  const auto add = [&](const char* text, const char* keys, const std::function<void()>& work,
                       bool needs_scene = true) {
    QAction* action = menu->addAction(text);
    action->setShortcuts(QKeySequence::listFromString(keys));
    action->setToolTip(action->iconText() + " (" + action->shortcut().toString() + ")");
    connect(action, &QAction::triggered, [this, work] { attempt(work); });
    if (needs_scene) scene_actions_.push_back(action);
    action->setEnabled(!needs_scene);
    return action;
  };
  QToolBar* tools = addToolBar("Tools");
  tools->setMovable(false);
  setContextMenuPolicy(Qt::NoContextMenu);

  tools->addAction(add("&Open...", "Ctrl+O", [this] { ask_to_open(); }));
  add("&Add objects...", "Ctrl+Shift+O", [this] { ask_to_add_objects(); });
  menu->addSeparator();
  tools->addAction(
      add("&Save picture and config.toml...", "Ctrl+S", [this] { ask_to_save_results(); }));
  tools->addAction(add("Save s&cene...", "Ctrl+Shift+S", [this] { ask_to_save_scene(); }));
  add("Save &window...", "Ctrl+P", [this] { ask_to_save_window(); });
  menu->addSeparator();
  add(
      "&Quit", "Ctrl+Q", [] { QApplication::exit(); }, false);

  tools->addSeparator();
  menu = menuBar()->addMenu("&View");
  perspective_ = add("&Perspective", "F5", [this] { set_perspective(perspective_->isChecked()); });
  box_ = add("&Box", "F6", [this] {
    if (volume().kit != nullptr) volume().kit->showBox = box_->isChecked();
  });
  perspective_->setCheckable(true);
  box_->setCheckable(true);
  tools->addActions({perspective_, box_});
  tools->addAction(add("&First view", "F7", [this] {
    examiner_->return_to_view();
    set_perspective(examiner_->in_perspective());
  }));
  tools->addAction(add("Show &all", "F8", [this] { examiner_->viewAll(); }));
  menu->addSeparator();
  add("Turn &left", "Alt+Left", [this] { examiner_->turn({0, 1, 0}, kTurnDegrees); });
  add("Turn &right", "Alt+Right", [this] { examiner_->turn({0, 1, 0}, -kTurnDegrees); });
  add("Turn &up", "Alt+Up", [this] { examiner_->turn({1, 0, 0}, kTurnDegrees); });
  add("Turn &down", "Alt+Down", [this] { examiner_->turn({1, 0, 0}, -kTurnDegrees); });
  add("Zoom &in", "Ctrl++; Ctrl+=", [this] { examiner_->magnify(kZoomStep); });
  add("Zoom &out", "Ctrl+-", [this] { examiner_->magnify(1 / kZoomStep); });
  menu->addSeparator();
  add("&Next time step", "PgDown", [this] { picture_panel_->step_time(1); });
  add("Pr&evious time step", "PgUp", [this] { picture_panel_->step_time(-1); });
  add("Ne&xt volume", "F9", [this] { choose_volume((chosen_ + 1) % volume_box_->count()); });
}

}  // namespace cubesim::viewer
