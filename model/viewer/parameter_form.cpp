#include "viewer/parameter_form.hpp"

#include <QComboBox>
#include <QCompleter>
#include <QLabel>
#include <QLineEdit>

namespace cubesim::viewer {
namespace {

constexpr const char* kOwnValue = "your own";  // A list of numbers, in place of a name.

}  // namespace

void ParameterForm::add_choice(const QString& label, const QString& key) {
  auto* box = new QComboBox;
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  addRow(label, box);
  keys_ << key;
  connect(box, qOverload<int>(&QComboBox::activated), [this, box, key](int index) {
    if (box->itemText(index) != kOwnValue) assign_(key + "=" + box->itemText(index));
  });
  updates_.emplace_back([box, key](const Parameters& parameters) {
    if (box->count() == 0) box->addItems(parameters.choices(key));
    box->setToolTip(parameters.meaning(key));
    const int index = box->findText(parameters.value(key));
    const int own = box->findText(kOwnValue);
    if (index >= 0 && own >= 0) box->removeItem(own);
    if (index < 0 && own < 0) box->addItem(kOwnValue);
    box->setCurrentIndex(index >= 0 ? index : box->count() - 1);
  });
}

void ParameterForm::add_entry(const QString& label, const QString& key) {
  auto* entry = new QLineEdit;
  addRow(label, entry);
  keys_ << key;
  connect(entry, &QLineEdit::editingFinished, [this, entry, key] {
    if (!entry->isModified()) return;
    entry->setModified(false);
    assign_(key + "=" + entry->text().trimmed());
    entry->selectAll();
  });
  updates_.emplace_back([entry, key](const Parameters& parameters) {
    entry->setToolTip(parameters.meaning(key));
    if (!entry->isModified() && entry->text() != parameters.value(key)) {
      entry->setText(parameters.value(key));
    }
  });
}

void ParameterForm::add_free_entry(const QString& label) {
  auto* entry = new QLineEdit;
  entry->setPlaceholderText("KEY=VALUE");
  entry->setToolTip("Any parameter, as for --set. `cubesim params` lists them.");
  addRow(label, entry);
  connect(entry, &QLineEdit::returnPressed, [this, entry] {
    const QString text = entry->text().trimmed();
    if (text.isEmpty() || text.endsWith('=')) return;  // Return has only chosen a completion.
    assign_(text);
    entry->selectAll();
  });
  updates_.emplace_back([entry](const Parameters& parameters) {
    if (entry->completer() != nullptr) return;
    QStringList starts = parameters.keys();
    for (QString& key : starts) key += "=";
    entry->setCompleter(new QCompleter(starts, entry));
  });
}

void ParameterForm::add_others(const QStringList& shown_elsewhere) {
  auto* label = new QLabel;
  label->setWordWrap(true);
  label->setTextFormat(Qt::PlainText);
  QFont small = label->font();
  small.setPointSizeF(small.pointSizeF() * 0.85);
  label->setFont(small);
  addRow(label);
  updates_.emplace_back([this, label, shown_elsewhere](const Parameters& parameters) {
    QStringList others;
    for (const QString& assignment : parameters.assignments()) {
      const QString key = assignment.section('=', 0, 0).trimmed();
      const auto covers = [&](const QString& start) { return key.startsWith(start); };
      if (keys_.contains(key) || std::ranges::any_of(shown_elsewhere, covers)) continue;
      others << key + "=" + parameters.value(key).replace(',', ", ");
    }
    label->setText("Also set: " + others.join(", "));
    label->setVisible(!others.isEmpty());
  });
}

void ParameterForm::show_values(const Parameters& parameters) {
  for (const auto& update_row : updates_) update_row(parameters);
}

}  // namespace cubesim::viewer
