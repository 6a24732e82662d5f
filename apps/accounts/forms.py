from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from apps.accounts.models import User
from apps.accounts.services import USER_FIELDS
from apps.core.forms import RecordForm


class UserForm(RecordForm):
    new_password = forms.CharField(
        label="Новый пароль",
        required=False,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text="Не короче 8 символов.",
    )

    class Meta:
        model = User
        fields = USER_FIELDS
        labels = {"username": "Логин", "is_active": "Вход разрешён"}
        help_texts = {"username": "", "is_active": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.fields[
                "new_password"
            ].help_text = "Не короче 8 символов. Пустое поле оставит прежний пароль."

    def clean_new_password(self) -> str:
        password: str = self.cleaned_data["new_password"]
        if password:
            validate_password(password)
        elif not self.instance.pk:
            raise forms.ValidationError("Задайте пароль новому пользователю.")
        return password
