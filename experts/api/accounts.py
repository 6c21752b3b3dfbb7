from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ApiView
from analyses.web.links import absolute_url
from experts.authentication import signed_in
from experts.models import User
from experts.services.accounts import change_password, create_user, password_link, update_user


class IsAdministrator(BasePermission):
    message = "Only an administrator manages accounts."

    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_superuser


class UserSerializer(serializers.ModelSerializer[User]):
    is_admin = serializers.BooleanField(source="is_superuser", required=False)

    class Meta:
        model = User
        fields = ["id", "username", "first_name", "last_name", "email", "is_admin", "is_active"]
        read_only_fields = ["username"]


class NewUserSerializer(UserSerializer):
    password = serializers.CharField(required=False, trim_whitespace=False, max_length=500)

    class Meta:
        model = User
        fields = ["username", "password", "first_name", "last_name", "email", "is_admin"]


class ProfileSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "email"]


class PasswordSerializer(serializers.Serializer[Any]):
    old_password = serializers.CharField(trim_whitespace=False, max_length=500)
    new_password = serializers.CharField(trim_whitespace=False, max_length=500)


class PasswordLinkSerializer(serializers.Serializer[Any]):
    url = serializers.CharField()


class Me(ApiView):
    serializer_class = UserSerializer

    def get(self, request: Request) -> Response:
        return self.reply(request.user)

    @extend_schema(request=ProfileSerializer)
    def patch(self, request: Request) -> Response:
        return self.reply(update_user(signed_in(request), **self.validated(ProfileSerializer, partial=True)))


class MyPassword(ApiView):
    @extend_schema(request=PasswordSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        change_password(user, **self.validated(PasswordSerializer))
        if request.auth is None:
            update_session_auth_hash(request._request, user)
        return Response(status=204)


class AdministratorView(ApiView):
    permission_classes = [IsAdministrator]
    serializer_class = UserSerializer


class Users(AdministratorView):
    @extend_schema(responses=UserSerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.reply_page(User.objects.order_by("username"))

    @extend_schema(request=NewUserSerializer, responses={201: UserSerializer})
    def post(self, request: Request) -> Response:
        return self.reply(create_user(**self.validated(NewUserSerializer)), 201)


class OneUser(AdministratorView):
    def get(self, request: Request, user_id: int) -> Response:
        return self.reply(get_object_or_404(User, pk=user_id))

    def patch(self, request: Request, user_id: int) -> Response:
        """Users are deactivated, never deleted: the change log keeps their names."""
        user = get_object_or_404(User, pk=user_id)
        return self.reply(update_user(user, **self.validated(UserSerializer, partial=True)))


class PasswordLink(AdministratorView):
    @extend_schema(request=None, responses={201: PasswordLinkSerializer})
    def post(self, request: Request, user_id: int) -> Response:
        """A single-use link at which the user sets a new password."""
        link = password_link(get_object_or_404(User, pk=user_id))
        return Response({"url": absolute_url(request._request, link)}, status=201)


urlpatterns = [
    path("me/", Me.as_view(), name="me"),
    path("me/password/", MyPassword.as_view(), name="my-password"),
    path("users/", Users.as_view(), name="users"),
    path("users/<int:user_id>/", OneUser.as_view(), name="user"),
    path("users/<int:user_id>/password-link/", PasswordLink.as_view(), name="password-link"),
]
